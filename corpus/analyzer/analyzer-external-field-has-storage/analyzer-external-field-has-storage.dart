// @dart=3.12
class A {
  const A();
  external int a;
}

void main() {}
