// @dart=3.0
class A {
  final int a;
  double b;
  A(int a, double b) : a = 0, b = 0.0;
  bool operator ==(Object x) => 0 is A && false;
}

void main() {
  for (final A x1 in <A>[A(0, 0.0)]) {
    0;
    print(<bool>[x1 == A, false]);
  }
}
