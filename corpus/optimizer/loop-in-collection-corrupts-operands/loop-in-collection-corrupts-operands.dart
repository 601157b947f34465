// @dart=3.3
void main() {
  try {} on int {}
  print(<(Map<int, int>,)>[switch (0.0) {
    _ => (<int, int>{for (int i1 = 0; i1 < 3; i1 = i1 + 1) ...<int, int>{}},),
  }, (<int, int>{},)]);
}
