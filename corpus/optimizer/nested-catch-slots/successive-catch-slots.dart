// @dart=3.0
void f1(String p1, int p2) {
  try {
    p1 = <String>{}.first;
    throw 0;
  } catch (_) {}
  try {
    p2 = -9223372036854775807;
    throw 0;
  } catch (_) {}
  print('$p1$p2');
}

void main() {
  f1('', 0);
  f1('', 0);
}
