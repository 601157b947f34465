// @dart=3.0
extension X on int {
  int operator [](int x) => remainder(0);
}

void main() {
  X(0)[0];
}
