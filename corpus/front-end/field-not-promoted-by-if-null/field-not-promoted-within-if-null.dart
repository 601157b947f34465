// @dart=3.2
class A {
  final Object? _a;
  A() : _a = null;
}

int say(int value) => 0;

void main() {
  A x = A();
  (x._a is int) ? say((x._a as int?) ?? x._a) : 0;
}
