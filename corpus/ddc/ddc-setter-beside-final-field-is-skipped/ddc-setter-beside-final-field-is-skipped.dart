// @dart=3.0
enum E1 {
  k1;
  final Object m1 = 0;
  set m1(Object? p1) {
    print(<Object?>[]);
  }
}

void main() {
  print(E1.k1.m1 = 0);
}
