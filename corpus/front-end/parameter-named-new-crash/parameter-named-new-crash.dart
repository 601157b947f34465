// @dart=3.12
class A {
  A(.new();
}

void main() {}
