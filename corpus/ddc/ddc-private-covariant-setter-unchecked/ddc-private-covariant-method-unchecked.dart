// @dart=3.0
abstract class C1 {
  void _p0(Object p1);
}

class C2 implements C1 {
  void _p0(covariant String p2) {
    '';
  }
}

void main() {
  C1 v1 = C2();
  v1._p0(0);
}
