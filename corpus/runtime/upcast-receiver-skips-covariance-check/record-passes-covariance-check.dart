// @dart=3.0
class A<T extends num, U extends (T, int), V extends List<U>> {
  final V a;
  A(this.a);
  V foo(U x) => this.a;
  V get bar => (this as A<num, (num, int), V>).foo((0, 0));
}

void main() {
  try {
    print(A<double, (double, int), List<(double, int)>>(<(double, int)>[]).bar);
  } catch (_) {}
}
