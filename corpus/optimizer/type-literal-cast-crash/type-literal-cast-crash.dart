// @dart=3.0
class C1 {
  late int a1;
  void operator -(int p2) {
    void g1(int p1) {
      (switch ((int as C1).a1) { int v1 => <int>[] });
    }
    try {
      (g1 as dynamic)(0);
    } catch (_) {}
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    C1() - 0;
  }
}
