// @dart=3.12
// Run with: dart --enable-experiment=primary-constructors
class const C2.make1();

class const C1.make1() extends C2 {
  this : super.make1();
}

void main() {
  C1.make1();
}
