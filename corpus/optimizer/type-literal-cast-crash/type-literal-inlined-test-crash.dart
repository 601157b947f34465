// @dart=3.0
class C1 {
  final int a1;
  double a2;
  C1(int a1, double a2) : a1 = 0, a2 = 0.0;
  bool operator ==(Object p1) => 0 is C1 && false;
}

void main() {
  for (final C1 x1 in <C1>[C1(0, 0.0)]) {
    0;
    print(<bool>[x1 == C1, false]);
  }
}
