// @dart=3.12
void f(int p) {
  try {
    (throw 1) is int;
    (() sync* {
      yield 1;
    })().toList();
  } finally {
    late int v = p;
    print(v);
  }
}

void main() {
  try {
    f(1);
  } catch (_) {}
}
