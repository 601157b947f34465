// @dart=3.0
Object foo() async {
  await for (int x in (() async* {
    try {
      yield 0;
    } finally {
      print('here');
    }
  })()) {
    try {
      return Future<int>.error(0);
    } on int {}
  }
  return 0;
}

void main() {
  foo();
}
