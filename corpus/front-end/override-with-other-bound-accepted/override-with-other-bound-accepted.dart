// @dart=3.12
class A<T> {
  void m<X extends T>() {}
}

class B extends A<num> {
  void m<X>() {}
}

void main() {}
