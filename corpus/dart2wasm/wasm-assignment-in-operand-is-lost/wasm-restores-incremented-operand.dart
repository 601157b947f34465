// @dart=3.0
class C1 {
  const C1(int a);
}

Object? identity(Object? value) => value;

void main() {
  int x = 0;
  print(x & ++x * 0 * 0);
  print('${identity(x)}${null}${C1(0)}');
}
