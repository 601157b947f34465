// @dart=3.0
class A {
  late int a = say();
}

int say() => 5368709115;

void foo() {
  A x = A();
  x.a |= -2;
  print(x.a);
}

void main() {
  foo();
  foo();
}
