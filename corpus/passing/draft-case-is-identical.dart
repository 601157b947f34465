// @dart=3.0
void main() {
  num n = 1.0;
  switch (n as num) {
    case 1:
      print('one');
      return;
    default:
      print('other');
      return;
  }
}
