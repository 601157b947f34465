// @dart=3.0
class A {
  dynamic noSuchMethod(Invocation x) {
    print(<Object>[]);
  }
  void get foo;
}

void main() {
  (switch (A()) {
    A(foo: 0) => '',
    A(foo: _) as A => '',
    _ => '',
  });
}
