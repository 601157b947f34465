// @dart=3.12
class A {
  int Function() get call => () => 1;
}

void main() {
  print((A() as dynamic)());
}
