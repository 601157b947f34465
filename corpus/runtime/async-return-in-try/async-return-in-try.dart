// @dart=3.0
Future<int> f1() async {
  try {
    return Future<int>.error(0);
  } on int {}
  return 0;
}

void main() {
  f1();
}
