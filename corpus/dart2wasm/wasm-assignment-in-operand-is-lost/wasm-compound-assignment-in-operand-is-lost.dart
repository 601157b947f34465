// @dart=3.0
class A {
  const A(int a);
}

Object? identity(Object? value) => value;

Future<void> main() async {
  int x = 0;
  A y = A(x | (x -= 1));
  print('${identity(x)}');
}
