// @dart=3.12
extension type A<T>(T a) {
  factory A.f(T a) = A;
}

void main() {
  A? a = .f(0, 0);
}
