// @dart=3.0
mixin M1 {
  void get m1 {}
}

class C1 with M1 {
  final Object m1 = 0;
  set m1(Object? p1) {}
}

void main() {
  print(C1().m1);
}
