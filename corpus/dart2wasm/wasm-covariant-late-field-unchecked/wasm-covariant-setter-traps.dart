// @dart=3.12
abstract class A {
  set foo(Object? x);
}

class B implements A {
  set foo(covariant int y) {
    0;
  }
}

void main() {
  A z = B();
  z.foo = null;
}
