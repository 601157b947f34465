// @dart=3.12
void f(int p) {
  try {
    () sync* {
      yield 1;
    };
  } finally {
    late int v = p;
  }
}
void main() {
  f(1);
}
