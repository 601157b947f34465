// @dart=3.0
class C1 {
  void m1(int p2, Object p3, {required int p1}) {}
}

void main() {
  C1().m1(p1: 0, 0 as dynamic, Object());
}
