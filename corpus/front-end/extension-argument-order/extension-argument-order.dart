// @dart=3.0
extension X1 on int {
  void m1(int p3, {int p2 = 0}) {
    print(p3);
  }
}

void main() {
  int p1 = 0;
  0.m1(p2: ++p1, p1);
}
