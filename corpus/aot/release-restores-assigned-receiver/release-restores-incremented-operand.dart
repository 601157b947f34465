// @dart=3.0
class A {
  const A(int a);
}

Object? identity(Object? value) => value;

Object? probe2(Object? value) => null;

Object? probe3(Object? value) => null;

void main() {
  int x = 0;
  bool y = false;
  A z = A(x + x + x);
  print(x & ++x * x * (x = x));
  print('${identity(x)} ${probe2(y)} ${probe3(z)}');
}
