// @dart=3.12
class A {
  final int a;
  A(this.a, int b);
}

class B extends A {
  B(int x) : super(x, x = 2);
}

void main() {
  print(B(int.parse('1')).a);
}
