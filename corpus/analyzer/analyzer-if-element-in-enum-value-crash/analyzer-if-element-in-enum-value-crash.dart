// @dart=3.0
enum E {
  one(const <int>[if (false) 0]);
  const E(List<int> a);
}

void main() {
  E.one;
}
