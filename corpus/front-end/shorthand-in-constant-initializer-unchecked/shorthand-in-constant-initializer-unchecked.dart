// @dart=3.12
class A {
  static A b = A();
}

class B {
  final A a;
  const B() : a = .b;
}

void main() {}
