// @dart=3.0
void foo(String x, int y) {
  try {
    x = <String>{}.first;
    throw 0;
  } catch (_) {}
  try {
    y = -9223372036854775807;
    throw 0;
  } catch (_) {}
  print('$x$y');
}

void main() {
  foo('', 0);
  foo('', 0);
}
