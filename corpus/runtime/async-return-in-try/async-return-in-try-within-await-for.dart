// @dart=3.0
Object f1() async {
  await for (int x1 in (() async* {
    try {
      yield 0;
    } finally {
      print('');
    }
  })()) {
    try {
      return Future<int>.error(0);
    } on int {}
  }
  return 0;
}

void main() {
  f1();
}
