// @dart=3.12
class A {
  num v = 0;
}

class B {
  covariant String v = '';
}

class C extends A implements B {}

void main() {}
