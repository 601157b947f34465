// @dart=3.0
class C1 {
  late final int a1;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    C1 x1 = C1();
    try {
      x1.a1 = 0;
      x1.a1 = 0;
    } catch (_) {
      print(0);
    }
  }
}
