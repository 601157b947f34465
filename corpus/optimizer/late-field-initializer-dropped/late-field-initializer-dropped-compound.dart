// @dart=3.0
class C1 {
  late int a1 = say();
}

int say() => 5368709115;

void f1() {
  C1 x1 = C1();
  x1.a1 |= -2;
  print(x1.a1);
}

void main() {
  f1();
  f1();
}
