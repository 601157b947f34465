// @dart=3.12
class A {
  A(covariant a);
}

void main() {}
