// @dart=3.0
void main() {
  void g1<T1 extends num, T2 extends T1>(T1 p1, T2 p2, num p3, T1 p4, {int p5 = 0, required int p6}) {}
  (g1<num, num>)(0, p6: 0, 0, 0, 0);
  0;
}
