// @dart=3.2
class C1 {
  final Object? _a1;
  C1() : _a1 = null;
}

int say(int value) => 0;

void main() {
  C1 v1 = C1();
  (v1._a1 is int) ? say((v1._a1 as int?) ?? v1._a1) : 0;
}
