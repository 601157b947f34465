// @dart=3.12
final f = switch (7) {
  int a when a > 0 => () => a,
  _ => () => 0,
};

void main() {
  print(f());
}
