// @dart=3.0
class A<T> {
  A(T a);
}

typedef Alias<T> = A<T>;

void main() => <Alias<int>>[Alias(0 as dynamic)];
