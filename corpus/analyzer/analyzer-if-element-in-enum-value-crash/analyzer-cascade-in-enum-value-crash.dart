// @dart=3.12
enum E {
  a(1..isEven);
}

void main() {}
