// @dart=3.12
// Run with: dart --enable-experiment=primary-constructors
class const A.make1();

class const B.make1() extends A {
  this : super.make1();
}

void main() {
  B.make1();
}
