// @dart=3.0
void main() {
  int g1<T1, T2 extends T1>(T1 p1, T2 p2, int p3, int p4, int p5, [int p6 = 0, (T1,)? p7]) => 0;
  (g1<int, int>)(0, 0, 0, 0, 0, 0);
}
