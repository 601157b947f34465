// @dart=3.0
extension X on int {
  void foo() {}
  void get bar {
    X(remainder(0)).foo();
  }
}

void main() {
  0.bar;
}
