// @dart=3.0
void main() {
  <int, num>{if (false) 0: 0.0 else for (var (int i,) = (0,); false; ) ...<int, num>{}};
}
