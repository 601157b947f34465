// @dart=3.12
class A {
  covariant var? a = '';
}

void main() {}
