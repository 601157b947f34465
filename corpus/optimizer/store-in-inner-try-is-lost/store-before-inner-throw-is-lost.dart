// @dart=3.0
class A {
  int a;
  A() : a = 1;
}

void foo() {
  A x = A();
  try {
    try {
      x.a = 0;
      throw 0;
    } finally {}
  } catch (_) {}
  print(x.a);
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    foo();
  }
}
