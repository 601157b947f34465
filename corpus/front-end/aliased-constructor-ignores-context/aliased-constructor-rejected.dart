// @dart=3.0
typedef Alias<T> = A<T>;

class A<T> {
  A(T a);
}

void main() {
  Alias<int> x = Alias(0 as dynamic);
}
