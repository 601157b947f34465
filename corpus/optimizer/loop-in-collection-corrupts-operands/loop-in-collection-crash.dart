// @dart=3.0
void main() {
  try {} on int {}
  void g1(List<int> p1) {}
  g1(<int>[if (true) ...<int>[for (int i1 = 0; i1 < 2; i1 = i1 + 1) ...<int>[]]]);
  <int, List<int>>{0: <int>[], 0: <int>[]};
}
