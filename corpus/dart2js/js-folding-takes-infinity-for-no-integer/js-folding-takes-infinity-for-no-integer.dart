// @dart=3.12
void main() {
  final x = double.infinity as Object;
  print(switch (x as Object?) {
    int y => 'int $y',
    _ => 'other',
  });
}
