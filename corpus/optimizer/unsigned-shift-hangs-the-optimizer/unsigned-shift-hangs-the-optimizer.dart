// @dart=3.0
int foo(double x) {
  double y = 0.0;
  int z = 0;
  for (bool w in <bool>[]) {
    for (int i = 0; i < 7; i = i + 2) {
      z >>>= 32;
    }
    z = (z > (x as num).compareTo(y as num)) ? 4611686018427387904 : 1;
  }
  return 1;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(foo(9007199254740992.0));
  }
}
