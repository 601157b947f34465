// @dart=3.0
int f1<T1>({required T1 p1}) {
  T1 g1<T2 extends T1, T3 extends List<T2>>(T2 p2, T3 p3, int p4, int p5, [int p6 = 0]) => p1;
  T1 Function(T1, List<T1>, int, int, [int]) v1 = g1<T1, List<T1>>;
  return 0;
}

void main() {
  f1<int>(p1: 0);
}
