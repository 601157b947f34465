// @dart=3.0
void main() {
  outer: for (var (int i,) = (0,); false; ) {
    for (; false; ) {
      continue outer;
    }
  }
}
