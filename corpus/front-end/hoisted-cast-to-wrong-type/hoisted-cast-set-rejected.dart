// @dart=3.0
Iterable<int> f1(Set<int> p1, {int p2 = 0}) sync* {}

void main() {
  f1(p2: 0 as dynamic, <int>{});
}
