// @dart=3.0
typedef Alias<T> = A<T>;

class A<T> {
  A(T a);
  static Alias<T> make1<T>(T a) => Alias(0 as dynamic);
}

void main() {
  A.make1(0);
}
