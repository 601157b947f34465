// @dart=3.0
void main() {
  switch (1) {
    case 1:
      continue C1;
    C1: case 2:
      print('two');
  }
}
