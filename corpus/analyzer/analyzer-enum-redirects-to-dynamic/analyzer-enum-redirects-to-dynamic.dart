// @dart=3.12
enum E {
  a;

  factory E.f() = dynamic;
}

void main() {}
