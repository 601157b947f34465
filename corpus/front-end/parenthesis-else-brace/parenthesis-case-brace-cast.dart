// @dart=3.0
void main() {
  for (Map<int, int> x1 in <Map<int, int>>[]) {
    if ((x1 as Object?) case {0: _} as Map<int, int>) {}
  }
}
