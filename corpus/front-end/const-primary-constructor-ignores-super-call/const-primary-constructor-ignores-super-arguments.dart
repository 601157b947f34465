// @dart=3.12
// Run with: dart --enable-experiment=primary-constructors
class const C2(int a1);

class const C1([int a2 = 0]) extends C2 {
  this : super(0);
}

void main() {
  C1();
}
