// @dart=3.12
extension type A(int a) {
  int b = super[0];
}

void main() {}
