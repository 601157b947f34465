// @dart=3.0
sealed class A {
  int foo() => 0;
  void get bar;
}

class B extends A {
  void get bar {
    print((this as dynamic).foo());
    print('here');
  }
}

class C extends B {
  int foo() {
    print('here');
    return 0;
  }
}

void main() {
  for (A x in <A>[B(), C()]) {
    x.bar;
  }
}
