// @dart=3.0
class A {
  A? a;
}

void foo() {
  A x = A();
  try {
    try {
      x.a = A();
      throw 0;
    } finally {}
  } catch (_) {}
  x.a == null ? <A>[][0] : A();
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    foo();
  }
}
