// @dart=3.12
abstract class A<T> {
  void foo(T x);
}

class B {
  void foo(int y) {
    print(y);
  }
}

class C extends B implements A<int> {
  void foo(covariant int z) {
    super.foo(z);
  }
}

void main() {
  A<Object?> w = C();
  w.foo((null as Object?));
}
