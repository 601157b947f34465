// @dart=3.0
void main() {
  int n1 = 0;
  switch ('b') {
    C1: case 'b':
      try {
        if ((n1 = n1 + 1) <= 2) {
          continue C1;
        }
      } finally {
        print('');
      }
  }
}
