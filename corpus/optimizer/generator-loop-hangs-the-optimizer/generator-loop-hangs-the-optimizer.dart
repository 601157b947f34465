// @dart=3.0
Iterable<int> foo() sync* {
  yield 4294967295;
  int n = 0;
  do {
    yield n;
  } while ((n = n + 1) <= 2);
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(foo().first);
  }
}
