// @dart=3.12
extension type const A._(int a) {
  const A() : a = 0, assert(identical());
}

void main() {
  const A();
}
