// @dart=3.2
class A {
  final int? _a;
  A(int? _a) : _a = null;
}

class B {
  B(int _b);
}

void main() {
  A x = A(null);
  x._a ?? (throw 0);
  B y = B(0 - x._a);
}
