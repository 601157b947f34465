// @dart=3.0
void throwIf(Object thrown) {
  throw 0;
}

void f1(double x, [int y = 1]) {
  double z = 0.0;
  try {
    try {
      <Object>[].last;
    } catch (_) {
      rethrow;
    } finally {
      ++x;
    }
  } catch (_) {}
  z = x;
  try {
    throwIf(y &= 1);
  } catch (_) {
    z.abs() * y;
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    f1(0.0);
  }
}
