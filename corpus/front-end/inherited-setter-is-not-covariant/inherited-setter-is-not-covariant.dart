// @dart=3.0
abstract class A {
  set foo(covariant Object x);
}

mixin M {
  set foo(int y) {
    null;
  }
}

class B with M implements A {}

void main() {
  B().foo = 0;
}
