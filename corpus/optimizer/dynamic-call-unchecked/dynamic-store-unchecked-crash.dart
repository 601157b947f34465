// @dart=3.0
class A {
  A(int a);
}

class C2 {
  (int,)? a1;
  C2(int b);
}

void main() {
  for (A x1 in <A>[A(0), A(0)]) {}
  (C2(0) as dynamic).a1 = 0;
}
