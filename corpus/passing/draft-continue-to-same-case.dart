// @dart=3.0
void main() {
  int n = 0;
  switch (1) {
    C0: case 1:
      print(n);
      n = n + 1;
      if (n < 2) {
        continue C0;
      }
  }
}
