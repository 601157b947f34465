// @dart=3.0
class C1<T1, T2 extends (T1, int), T3 extends (T2, int)> {
  void m1(int p3, {required Object p1, required int p2}) {
    print((0, 0).$2.abs() * 1.0);
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    (C1<int, (int, int), ((int, int), int)>().m1)(0, p1: 0, p2: 0);
  }
}
