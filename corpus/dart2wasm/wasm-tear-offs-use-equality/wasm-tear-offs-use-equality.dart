// @dart=3.12
class C1 implements Comparable<C1> {
  final int a1;
  const C1(int a1) : a1 = 0;
  bool operator ==(Object p1) => (p1 as Object) is C1 && 0 == 0;
  int compareTo(covariant C1 p1) => (this.a1 & 1) - (p1.a1 & 1);
}

void main() {
  C1 v1 = C1(0);
  C1 v2 = C1(0);
  print(v1.compareTo == v2.compareTo);
}
