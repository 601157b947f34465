// @dart=3.12
class A {
  const A();
}

mixin M {
  static int x = 0;
}

class B = A with M;

void main() {
  const B();
}
