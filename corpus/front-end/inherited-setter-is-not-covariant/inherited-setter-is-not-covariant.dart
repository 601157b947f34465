// @dart=3.0
abstract class C2 {
  set m1(covariant Object p1);
}

mixin M1 {
  set m1(int p2) {
    null;
  }
}

class C1 with M1 implements C2 {}

void main() {
  C1().m1 = 0;
}
