// @dart=3.0
void main() {
  try {} on int {}
  void foo(List<int> x) {}
  foo(<int>[if (true) ...<int>[for (int i = 0; i < 2; i = i + 1) ...<int>[]]]);
  <int, List<int>>{0: <int>[], 0: <int>[]};
}
