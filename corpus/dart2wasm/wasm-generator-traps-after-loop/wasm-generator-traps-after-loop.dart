// @dart=3.0
void main() {
  print((() sync* {
    for (int i1 = 0; i1 < 3; i1 = 3) {
      yield 0;
    }
    <int>[]?.add(0);
  })());
}
