// @dart=3.12
class A {
  static int a = 0;
}

void main() {
  const b = false ? A.a : 0;
}
