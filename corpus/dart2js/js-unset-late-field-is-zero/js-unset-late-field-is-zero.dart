// @dart=3.12
class A {
  late final int a;
}

void main() {
  A().a = 1;
  print(A().a <<= 1);
}
