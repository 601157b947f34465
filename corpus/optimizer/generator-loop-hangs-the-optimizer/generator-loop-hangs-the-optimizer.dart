// @dart=3.0
Iterable<int> f1() sync* {
  yield 4294967295;
  int n1 = 0;
  do {
    yield n1;
  } while ((n1 = n1 + 1) <= 2);
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(f1().first);
  }
}
