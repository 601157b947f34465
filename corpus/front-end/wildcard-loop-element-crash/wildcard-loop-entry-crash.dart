// @dart=3.7
void main() {
  <int, int>{for (int _ = 0; false; ) ...<int, int>{}};
}
