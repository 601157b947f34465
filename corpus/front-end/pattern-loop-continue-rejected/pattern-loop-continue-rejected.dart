// @dart=3.0
void main() {
  L1: for (var (int i1,) = (0,); false; ) {
    for (; false; ) {
      continue L1;
    }
  }
}
