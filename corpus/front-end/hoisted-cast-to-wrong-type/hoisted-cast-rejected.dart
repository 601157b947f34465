// @dart=3.0
class A {
  void foo(int x, Object y, {required int z}) {}
}

void main() {
  A().foo(z: 0, 0 as dynamic, Object());
}
