// @dart=3.12
extension on int {
  int operator []<X>(int index) => index;
}

void main() {
  0[0];
}
