// @dart=3.0
class C1 {
  C1(int Function(int, int) a1, {int p1 = 0});
}

void main() {
  C1(p1: 0 as dynamic, (int p2, int p3) => 0);
}
