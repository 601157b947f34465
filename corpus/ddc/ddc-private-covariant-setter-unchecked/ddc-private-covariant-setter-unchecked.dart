// @dart=3.12
class A {
  covariant late num _x;
}

class B extends A {
  set _x(covariant int value) {}
}

void main() {
  A a = B();
  a._x = 0.5;
  print('unchecked');
}
