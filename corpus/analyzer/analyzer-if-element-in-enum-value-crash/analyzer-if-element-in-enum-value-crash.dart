// @dart=3.0
enum E1 {
  k1(const <int>[if (false) 0]);
  const E1(List<int> a1);
}

void main() {
  E1.k1;
}
