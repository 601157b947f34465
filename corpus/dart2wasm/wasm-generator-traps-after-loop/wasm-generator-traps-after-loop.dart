// @dart=3.0
void main() {
  print((() sync* {
    for (int i = 0; i < 3; i = 3) {
      yield 0;
    }
    <int>[]?.add(0);
  })());
}
