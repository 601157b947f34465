// @dart=3.12
mixin class M<X extends Y, Y extends A> {
  int a = 1;
}

typedef A = M;

class B = Object with A;

class C = B with Missing;

void main() {}
