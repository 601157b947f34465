// @dart=3.0
Type returnType<R>(R Function(Never, Never) function) => R;

void throwIf(Object thrown) {
  throw 0;
}

void main() {
  double p1 = 0.0;
  List<int> p2 = <int>[];
  <int>[];
  try {} catch (_) {}
  try {
    for (int x1 in <int>[0, 0]) {}
    throw '';
  } catch (_) {}
  try {
    try {
      returnType((double q1, int q2) {
        return q2;
      });
      throwIf(p1 = 0.0);
    } on int {}
  } catch (_) {}
  print(p2);
  p1;
}
