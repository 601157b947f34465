// @dart=3.0
class A {
  double a;
  final int b = 0;
  A(double a) : a = 0.0;
  int operator <(num x) {
    try {
      <int>[][<int>[0][0] -= null ?? 0] = 0;
    } catch (e) {}
    return 0;
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    {
      final A x1 = A(0.0);
      {
        print(x1 < 0);
      }
    }
  }
}
