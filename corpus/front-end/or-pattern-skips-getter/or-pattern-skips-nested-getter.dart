// @dart=3.0
class A {
  int get foo {
    print('here');
    return 0;
  }
}

void main() {
  (switch (A()) {
    A(foo: int(bitLength: _ || 0)) => A(),
  });
}
