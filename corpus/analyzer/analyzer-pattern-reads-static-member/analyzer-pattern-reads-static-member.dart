// @dart=3.12
class A {
  static void m() {}
}

void f(Object a) {
  if (a case A(m: 0)) {}
}

void main() {}
