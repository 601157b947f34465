// @dart=3.0
int f1<T>(T x) {
  T foo<U extends Comparable<U>, V extends T>(U y, V z, int w, [int u = 0]) => x;
  T Function(num, T, int, [int]) v = foo<num, T>;
  return 0;
}

void main() {
  f1<int>(0);
}
