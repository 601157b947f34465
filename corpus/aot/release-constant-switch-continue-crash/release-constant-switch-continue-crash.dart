// @dart=3.0
void main() {
  const int x = 0;
  switch (x) {
    A: default:
      if (3 <= 0) {
        continue A;
      }
  }
}
