// @dart=3.12
mixin M {
  external int b;
}

enum E with M { a }

void main() {}
