// @dart=3.0
Future<int> f1({int p1 = 0}) async {
  <Object>[(p1 is Object) ? 0 : 0, p1 = 0];
  return p1;
}

void main() {
  f1();
}
