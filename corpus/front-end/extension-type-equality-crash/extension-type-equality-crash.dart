// @dart=3.12
extension type A(int a) {
  operator ==(other) => true;
}

void main() {
  A(0) != A(0);
}
