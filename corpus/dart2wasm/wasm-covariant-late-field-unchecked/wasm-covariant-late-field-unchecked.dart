// @dart=3.0
class A {
  int? a;
}

class B extends A {
  covariant late int a;
}

void main() {
  A x = B();
  x.a = null;
}
