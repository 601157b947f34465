// @dart=3.0
class A {
  late int a;
  void operator -(int x) {
    void foo(int y) {
      (switch ((int as A).a) { int z => <int>[] });
    }
    try {
      (foo as dynamic)(0);
    } catch (_) {}
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    A() - 0;
  }
}
