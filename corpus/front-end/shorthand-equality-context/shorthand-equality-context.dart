// @dart=3.12
class A<T> {
  T a;
  A(this.a);
  static A<T> b<T>(T a) => A(a);
}

void main() {
  A(1) == .b('');
}
