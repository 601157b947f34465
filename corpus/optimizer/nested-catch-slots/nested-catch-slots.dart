// @dart=3.0
void throwIf() {
  throw 0;
}

void main() {
  int? x;
  for (int y in <int>[0, 0]) {
    <int>[];
  }
  int z = 0;
  try {
    try {} catch (_) {}
    throwIf();
  } catch (_) {
    try {
      -2147483649;
      z = 0;
      throwIf();
    } catch (_) {
      z;
    }
  }
  print(x);
}
