// @dart=3.0
void main() {
  for (Map<int, int> x in <Map<int, int>>[]) {
    if ((x as Object?) case {0: _} as Map<int, int>) {}
  }
}
