// @dart=3.0
Future<int> foo({int x = 0}) async {
  <Object>[(x is Object) ? 0 : 0, x = 0];
  return x;
}

void main() {
  foo();
}
