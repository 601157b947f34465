// @dart=3.0
void foo() {
  int x = 0;
  try {
    try {
      (() {
        x = 1;
      })();
    } finally {}
    throw 0;
  } on int {}
  print(x);
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    foo();
  }
}
