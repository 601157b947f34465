// @dart=3.0
Future<int> foo() async {
  try {
    return Future<int>.error(0);
  } on int {}
  return 0;
}

void main() {
  foo();
}
