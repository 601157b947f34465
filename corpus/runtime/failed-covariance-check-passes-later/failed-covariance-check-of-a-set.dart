// @dart=3.0
class C1 {
  void operator -(int p1) {
    print((<int>{} as Set<num>).add(0.0));
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      C1() - 0;
    } catch (_) {}
  }
}
