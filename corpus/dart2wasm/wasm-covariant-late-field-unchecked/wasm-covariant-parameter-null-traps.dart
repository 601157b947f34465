// @dart=3.0
abstract class A {
  void foo(Object? x);
}

class B implements A {
  void foo(covariant int y) {
    0;
  }
}

void main() {
  A z = B();
  z.foo(null);
}
