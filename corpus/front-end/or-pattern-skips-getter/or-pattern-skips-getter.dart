// @dart=3.0
class A {
  void get foo {
    print('here');
  }
}

void main() {
  (switch (A()) {
    A(foo: _ || ()) => '',
  });
}
