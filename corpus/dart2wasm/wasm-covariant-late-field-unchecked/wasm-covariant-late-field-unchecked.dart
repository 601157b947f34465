// @dart=3.0
class C1 {
  int? a1;
}

class C2 extends C1 {
  covariant late int a1;
}

void main() {
  C1 v1 = C2();
  v1.a1 = null;
}
