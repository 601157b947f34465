// @dart=3.0
class C1 {
  C1? a1;
}

void f1() {
  C1 v1 = C1();
  try {
    try {
      v1.a1 = C1();
      throw 0;
    } finally {}
  } catch (_) {}
  v1.a1 == null ? <C1>[][0] : C1();
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    f1();
  }
}
