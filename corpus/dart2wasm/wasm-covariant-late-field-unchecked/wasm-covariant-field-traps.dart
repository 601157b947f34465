// @dart=3.0
class A {
  Object? a;
}

class B extends A {
  covariant int a = 0;
}

V say<V>(V value) => value;

void main() {
  A x = B();
  x.a = say<Object?>(0.0);
  x.a;
}
