// @dart=3.0
class A {
  A(int Function(int, int) a, {int x = 0});
}

void main() {
  A(x: 0 as dynamic, (int y, int z) => 0);
}
