// @dart=3.0
class A {
  void operator -(int x) {
    print((<int>{} as Set<num>).add(0.0));
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      A() - 0;
    } catch (_) {}
  }
}
