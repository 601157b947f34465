// @dart=3.12
mixin M {
  void m({a, a}) {}
}

class A = Object with M;

void main() {}
