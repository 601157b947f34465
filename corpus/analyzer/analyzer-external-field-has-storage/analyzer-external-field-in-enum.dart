// @dart=3.12
enum E {
  a;

  external int b;
}

void main() {}
