// @dart=3.0
mixin M1 {
  abstract final void m1;
}

enum E1 with M1 {
  k1;
  final int m1 = 0;
}

void main() {
  E1.k1.m1;
}
