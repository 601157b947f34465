// @dart=3.0
class A {
  dynamic noSuchMethod(Invocation x) => 0;
  int foo(int y, {double z});
}

void main() {
  try {
    print(A().foo(z: 0.0, 0 as dynamic));
  } catch (_) {}
}
