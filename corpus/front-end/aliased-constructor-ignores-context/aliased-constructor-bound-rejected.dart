// @dart=3.0
typedef Alias<T extends int, U extends Object> = A<U, T>;

class A<U extends Object, T extends int> {
  A(T a);
}

void main() {
  <int>[].fold<Alias<int, int>>(Alias(0 as dynamic), (Alias<int, int> x, int y) => x as Alias<int, int>);
}
