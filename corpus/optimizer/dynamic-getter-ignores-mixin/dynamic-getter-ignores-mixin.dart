// @dart=3.0
class A {
  int get foo {
    print('here');
    return 0;
  }
  set foo(int x) {
    print('here');
    print((this as dynamic).foo);
  }
}

mixin M on A {
  int get foo => 0;
}

class B extends A with M {}

void main() {
  for (A y in <A>[A(), B()]) {
    y.foo = 0;
  }
}
