// @dart=3.0
void throwIf() {
  throw 0;
}

void f1(int p2, {required String p1}) {
  try {
    p1 = 'x$p2';
    throwIf();
  } catch (_) {
    int v1 = 0;
    try {
      v1 = int.parse('');
      throwIf();
    } catch (_) {}
    print('$p1$v1');
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    f1(0, p1: '');
  }
}
