// @dart=3.0
void throwIf() {
  throw 0;
}

void foo(int x, {required String y}) {
  try {
    y = 'x$x';
    throwIf();
  } catch (_) {
    int z = 0;
    try {
      z = int.parse('');
      throwIf();
    } catch (_) {}
    print('$y$z');
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    foo(0, y: '');
  }
}
