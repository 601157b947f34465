// @dart=3.0
void f1() {
  int v1 = 0;
  try {
    try {
      (() {
        v1 = 1;
      })();
    } finally {}
    throw 0;
  } on int {}
  print(v1);
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    f1();
  }
}
