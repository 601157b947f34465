// @dart=3.0
class A {
  late final int a;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    A x = A();
    try {
      x.a = 0;
      x.a = 0;
    } catch (_) {
      print(0);
    }
  }
}
