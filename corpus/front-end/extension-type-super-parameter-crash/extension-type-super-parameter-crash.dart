// @dart=3.12
extension type A(int a) {
  A.b({super.n}) : super();
}

void main() {}
