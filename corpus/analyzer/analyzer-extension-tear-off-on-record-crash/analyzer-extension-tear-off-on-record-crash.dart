// @dart=3.0
extension X1 on (int, {int b})? {
  T1 m1<T1 extends dynamic, T2 extends int>(T1 p1, T2 p2) => p1;
}

void main() {
  (int, {int b})? v1;
  num Function(num, int) v2 = v1.m1<num, int>;
}
