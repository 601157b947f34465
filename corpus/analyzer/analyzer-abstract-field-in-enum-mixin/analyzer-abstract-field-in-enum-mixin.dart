// @dart=3.0
mixin M {
  abstract final void foo;
}

enum E with M {
  one;
  final int foo = 0;
}

void main() {
  E.one.foo;
}
