// @dart=3.0
void main() {
  switch (1) {
    case 1:
      print('one');
  }
  print('after');
}
