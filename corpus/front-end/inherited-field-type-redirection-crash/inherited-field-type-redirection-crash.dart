// @dart=3.0
class A<T> {
  A(T a, int b);
  factory A.make1(T a, int b) = A;
}

class B<U extends int> {
  var c = <Object>[A<Object>.make1(0, 0)];
}

class C<U extends int> implements B<U> {
  var c = [];
  C(U d);
}

void main() {
  C(0);
}
