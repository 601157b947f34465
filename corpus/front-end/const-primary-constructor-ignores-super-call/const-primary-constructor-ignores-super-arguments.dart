// @dart=3.12
// Run with: dart --enable-experiment=primary-constructors
class const A(int a);

class const B([int b = 0]) extends A {
  this : super(0);
}

void main() {
  B();
}
