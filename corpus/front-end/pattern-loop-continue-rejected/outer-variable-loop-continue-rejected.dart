// @dart=3.0
void main() {
  {
    bool x1;
    L1: for (x1 in <bool>[]) {
      for (; false; ) {
        continue L1;
      }
    }
  }
}
