// @dart=3.0
class C1 {
  double a1;
  final int a2 = 0;
  C1(double a1) : a1 = 0.0;
  int operator <(num p1) {
    try {
      <int>[][<int>[0][0] -= null ?? 0] = 0;
    } catch (e1) {}
    return 0;
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    {
      final C1 x1 = C1(0.0);
      {
        print(x1 < 0);
      }
    }
  }
}
