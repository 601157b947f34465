// @dart=3.12
class A {
  void m<T extends num>() {}
}

mixin M implements A {
  void m<T extends T>() {}
}

void main() {}
