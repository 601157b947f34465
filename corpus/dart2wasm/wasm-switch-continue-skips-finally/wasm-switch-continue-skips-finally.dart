// @dart=3.0
void main() {
  int n = 0;
  switch ('b') {
    A: case 'b':
      try {
        if ((n = n + 1) <= 2) {
          continue A;
        }
      } finally {
        print('here');
      }
  }
}
