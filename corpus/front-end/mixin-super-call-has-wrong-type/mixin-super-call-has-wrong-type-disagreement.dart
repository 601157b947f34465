// @dart=3.12
abstract class I {
  int m();
}

class B {
  num m() => 0.5;
}

abstract class C extends B implements I {}

mixin M on I {
  int n() => super.m();
}

abstract class A extends C with M {}

void main() {}
