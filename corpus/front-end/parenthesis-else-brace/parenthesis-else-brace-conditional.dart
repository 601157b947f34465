// @dart=3.0
void main() {
  bool x = false;
  <Set<int>>[if (<int, int>{} case _) ...?(x ? <Set<int>>[].take(0) : null) else {}];
}
