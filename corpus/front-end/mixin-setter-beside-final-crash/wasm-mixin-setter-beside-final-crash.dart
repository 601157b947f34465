// @dart=3.12
abstract mixin class A {
  final Object foo = 0;
  set foo(Object? x) {}
}

class B extends A {}

class C4 with A implements B {}

class C with A implements C4 {
  num get foo {
    print(<Object?>['C4']);
    print(super.foo);
    return 3;
  }
  set foo(Object? y) {}
}

void main() {
  C z = C();
  print(z.foo);
}
