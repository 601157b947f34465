// @dart=3.12
class A {
  final Object a;
  A(Object z) : a = z = 2.5 {
    print(z);
  }
}

void main() => print(A(int.parse('1')).a);
