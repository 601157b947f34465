// @dart=3.0
void throwIf() {
  throw 0;
}

void main() {
  int? v1;
  for (int x1 in <int>[0, 0]) {
    <int>[];
  }
  int v2 = 0;
  try {
    try {} catch (_) {}
    throwIf();
  } catch (_) {
    try {
      -2147483649;
      v2 = 0;
      throwIf();
    } catch (_) {
      v2;
    }
  }
  print(v1);
}
