// @dart=3.0
void main() {
  bool p1 = false;
  <Set<int>>[if (<int, int>{} case _) ...?(p1 ? <Set<int>>[].take(0) : null) else {}];
}
