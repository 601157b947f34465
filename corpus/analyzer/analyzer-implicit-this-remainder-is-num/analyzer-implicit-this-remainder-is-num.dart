// @dart=3.0
extension X1 on int {
  void m2() {}
  void get m1 {
    X1(remainder(0)).m2();
  }
}

void main() {
  0.m1;
}
