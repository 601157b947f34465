// @dart=3.0
void main() {
  for (final int x in <int>[1, 2]) {
    if (x == 1) {
      continue;
    }
    print(x);
  }
}
