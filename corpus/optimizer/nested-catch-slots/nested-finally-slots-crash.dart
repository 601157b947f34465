// @dart=3.0
void throwIf(Object thrown) {
  throw 0;
}

void f1(double p1, [int p2 = 1]) {
  double v1 = 0.0;
  try {
    try {
      <Object>[].last;
    } catch (_) {
      rethrow;
    } finally {
      ++p1;
    }
  } catch (_) {}
  v1 = p1;
  try {
    throwIf(p2 &= 1);
  } catch (_) {
    v1.abs() * p2;
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    f1(0.0);
  }
}
