// @dart=3.12
abstract class A {
  factory A() = E;
}

extension E on int {
  factory E() {}
}

void main() {}
