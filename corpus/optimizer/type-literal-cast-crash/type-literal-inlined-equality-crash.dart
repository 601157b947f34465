// @dart=3.0
class A {
  bool operator ==(Object x) => 0 is A;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    A() == A;
  }
}
