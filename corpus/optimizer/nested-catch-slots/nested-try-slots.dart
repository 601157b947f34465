// @dart=3.0
Type returnType<R>(R Function(Never, Never) function) => R;

void throwIf(Object thrown) {
  throw 0;
}

void main() {
  double x = 0.0;
  List<int> y = <int>[];
  <int>[];
  try {} catch (_) {}
  try {
    for (int z in <int>[0, 0]) {}
    throw '';
  } catch (_) {}
  try {
    try {
      returnType((double w, int u) {
        return u;
      });
      throwIf(x = 0.0);
    } on int {}
  } catch (_) {}
  print(y);
  x;
}
