// @dart=3.0
void main() {
  int x = 0;
  for (int i = 0; i < 3; i = i + 1) {
    try {
      try {
        try {} finally {
          print('here');
          throw x;
        }
      } on int {
        rethrow;
      }
    } on int catch (e) {
      print('$e');
    }
  }
}
