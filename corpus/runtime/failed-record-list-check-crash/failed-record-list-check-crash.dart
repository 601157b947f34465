// @dart=3.3
class C1 {
  late List<(int,)> a1;
}

void main() {
  for (var i = 0; i < 10; i++) {
    try { (C1() as dynamic).a1 = 0; } catch (_) {}
    (C1() as dynamic).a1 = <(int,)>[];
  }
}
