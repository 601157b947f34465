// @dart=3.0
void main() {
  if ((<int, int>{} as Map<int, int>?) case {0: _}?) {}
}
