// @dart=3.12
enum E {
  one, two, three;
}

void main() {
  int n = 1;
  switch (E.two) {
    A: case E.three:
      {}
    B: case E.one:
      print(true);
    default:
      if ((n = n + 1) <= 2) {
        continue B;
      }
  }
}
