// @dart=3.0
class C1 {
  bool operator ==(Object p1) => 0 is C1;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    C1() == C1;
  }
}
