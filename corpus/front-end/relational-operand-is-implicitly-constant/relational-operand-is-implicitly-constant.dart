// @dart=3.12
extension type const A(int a) {}

void main() {
  if (0 case != A(1)) {}
}
