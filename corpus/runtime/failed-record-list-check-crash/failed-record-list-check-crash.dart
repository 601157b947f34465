// @dart=3.3
class C1 {
  late X1 a1;
}

extension type X1(List<(int, int, {int a})> it) {}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      (C1() as dynamic).a1 = 0;
    } catch (_) {}
    (C1() as dynamic).a1 = <(int, int, {int a})>[];
  }
}
