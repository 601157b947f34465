// @dart=3.12
enum E {
  a(throw 1);
}

void main() {}
