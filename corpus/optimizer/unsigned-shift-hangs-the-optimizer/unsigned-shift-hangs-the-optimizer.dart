// @dart=3.0
int f1(double p1) {
  double v1 = 0.0;
  int v2 = 0;
  for (bool x1 in <bool>[]) {
    for (int i1 = 0; i1 < 7; i1 = i1 + 2) {
      v2 >>>= 32;
    }
    v2 = (v2 > (p1 as num).compareTo(v1 as num)) ? 4611686018427387904 : 1;
  }
  return 1;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(f1(9007199254740992.0));
  }
}
