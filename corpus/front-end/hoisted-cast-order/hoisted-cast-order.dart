// @dart=3.0
class A {
  dynamic noSuchMethod(Invocation x) {}
  void foo(int y, {bool z});
}

int say() {
  print(0);
  return 0;
}

void main() {
  A().foo(z: 0 as dynamic, say());
}
