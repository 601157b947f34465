// @dart=3.0
void main() {
  {
    bool x;
    outer: for (x in <bool>[]) {
      for (; false; ) {
        continue outer;
      }
    }
  }
}
