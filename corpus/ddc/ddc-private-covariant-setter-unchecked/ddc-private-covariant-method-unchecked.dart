// @dart=3.0
abstract class A {
  void _x(Object x);
}

class B implements A {
  void _x(covariant String y) {
    '';
  }
}

void main() {
  A z = B();
  z._x(0);
}
