// @dart=3.0
class C1 {
  int a1;
  C1() : a1 = 0;
  void operator -() {}
  void operator -(bool p1) {
    print(this.a1);
  }
}

class C2 extends C1 {
  void operator -() {
    this.a1 &= -0;
  }
}

void main() {
  C1 x1 = C2();
  -x1;
  x1 - false;
}
