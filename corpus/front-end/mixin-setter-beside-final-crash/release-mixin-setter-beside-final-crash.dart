// @dart=3.12
abstract mixin class A {
  final Object foo = 0;
  set foo(Object? x) {}
}

class B extends A {}

class C with A implements B {}

class D with A implements C {
  set foo(Object? y) {}
}

void main() {
  D z = D();
  print(z.foo);
}
