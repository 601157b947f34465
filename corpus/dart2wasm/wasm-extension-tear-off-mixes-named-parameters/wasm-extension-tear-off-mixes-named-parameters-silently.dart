// @dart=3.12
extension on int {
  void show({required int b, required int a}) => print('a: $a, b: $b');
}

void main() {
  final show = 0.show;
  show(a: 1, b: 2);
  show(a: 3, b: 4);
}
