// @dart=3.0
class A {
  int a = 0;
  void clear() => a &= -0;
}

void main() => print((A()..clear()).a);
