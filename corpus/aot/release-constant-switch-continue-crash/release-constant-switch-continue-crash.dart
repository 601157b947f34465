// @dart=3.0
void main() {
  const int v1 = 0;
  switch (v1) {
    C1: default:
      if (3 <= 0) {
        continue C1;
      }
  }
}
