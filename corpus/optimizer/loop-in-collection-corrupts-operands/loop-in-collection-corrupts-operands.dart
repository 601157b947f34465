// @dart=3.3
void main() {
  try {} on int {}
  print(<(Map<int, int>,)>[switch (0.0) {
    _ => (<int, int>{for (int i = 0; i < 3; i = i + 1) ...<int, int>{}},),
  }, (<int, int>{},)]);
}
