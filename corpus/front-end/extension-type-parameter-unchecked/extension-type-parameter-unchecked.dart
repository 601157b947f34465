// @dart=3.3
class A<T> {
  void operator []=(int x, X<T> y) {}
}

extension type X<U>(U it) {}

void main() {
  A<num> z = A<int>();
  z[0] = X<num>(0.0);
}
