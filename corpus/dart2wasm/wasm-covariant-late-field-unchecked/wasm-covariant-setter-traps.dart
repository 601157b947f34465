// @dart=3.12
abstract class C1 {
  set m1(Object? p1);
}

class C2 implements C1 {
  set m1(covariant int p2) {
    0;
  }
}

void main() {
  C1 v1 = C2();
  v1.m1 = null;
}
