// @dart=3.0
int f1<T1>(T1 p1) {
  T1 g1<T2 extends Comparable<T2>, T3 extends T1>(T2 p2, T3 p3, int p4, [int p5 = 0]) => p1;
  T1 Function(num, T1, int, [int]) v1 = g1<num, T1>;
  return 0;
}

void main() {
  f1<int>(0);
}
