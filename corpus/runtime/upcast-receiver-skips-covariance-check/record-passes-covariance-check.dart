// @dart=3.0
class C1<T1 extends num, T2 extends (T1, int), T3 extends List<T2>> {
  final T3 a1;
  C1(this.a1);
  T3 m2(T2 p1) => this.a1;
  T3 get m1 => (this as C1<num, (num, int), T3>).m2((0, 0));
}

void main() {
  try {
    print(C1<double, (double, int), List<(double, int)>>(<(double, int)>[]).m1);
  } catch (_) {}
}
