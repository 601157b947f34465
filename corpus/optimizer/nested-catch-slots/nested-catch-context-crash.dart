// @dart=3.0
void throwIf() {
  throw 0;
}

bool foo(int x, int? y) {
  try {
    <int?>[null];
    x = 0;
    throw 0;
  } on int {
    try {
      throwIf();
      int z = 0;
      for (int x1 in <int>[]) {
        () => z as int;
      }
    } on int {
      x.bitLength;
    }
  }
  return false;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(foo(0, null));
  }
}
