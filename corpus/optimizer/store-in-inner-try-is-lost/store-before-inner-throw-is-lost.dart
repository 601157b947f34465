// @dart=3.0
class C1 {
  int a1;
  C1() : a1 = 1;
}

void f1() {
  C1 v1 = C1();
  try {
    try {
      v1.a1 = 0;
      throw 0;
    } finally {}
  } catch (_) {}
  print(v1.a1);
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    f1();
  }
}
