// @dart=3.0
void main() {
  for (final (_, a: _, _, b: _) in <(int, bool, {int a, int b})>[switch (<int, int>{for (; false; ) 0: 0}) {
    _ => (a: 0, 0, false, b: 0),
  }]) {}
}
