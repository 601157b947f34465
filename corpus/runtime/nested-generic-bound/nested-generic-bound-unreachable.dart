// @dart=3.0
int f1<T>({required T x}) {
  T foo<U extends T, V extends List<U>>(U y, V z, int w, int u, [int v = 0]) => x;
  T Function(T, List<T>, int, int, [int]) a = foo<T, List<T>>;
  return 0;
}

void main() {
  f1<int>(x: 0);
}
