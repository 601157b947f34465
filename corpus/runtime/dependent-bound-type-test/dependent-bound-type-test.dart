// @dart=3.0
class A<T, U extends List<T>> {
  A(T a, U b);
}

void main() {
  print(A.new is Object? Function<T, U extends List<T>>(T, U));
}
