// @dart=3.0
void main() {
  int p1 = 0;
  for (int i1 = 0; i1 < 3; i1 = i1 + 1) {
    try {
      try {
        try {} finally {
          print('');
          throw p1;
        }
      } on int {
        rethrow;
      }
    } on int catch (e1) {
      print('$e1');
    }
  }
}
