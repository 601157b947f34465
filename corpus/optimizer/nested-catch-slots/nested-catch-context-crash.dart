// @dart=3.0
void throwIf() {
  throw 0;
}

bool f1(int p1, int? p2) {
  try {
    <int?>[null];
    p1 = 0;
    throw 0;
  } on int {
    try {
      throwIf();
      int v1 = 0;
      for (int x1 in <int>[]) {
        () => v1 as int;
      }
    } on int {
      p1.bitLength;
    }
  }
  return false;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(f1(0, null));
  }
}
