// @dart=3.0
abstract mixin class C2 {
  void get m1;
}

class C1 with C2 {
  final Object m1 = 0;
  set m1(Object p1) {}
}

void main() {
  print(C1().m1);
}
