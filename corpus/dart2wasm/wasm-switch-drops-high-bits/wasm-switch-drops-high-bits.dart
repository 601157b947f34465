// @dart=3.12
void main() {
  switch (int.parse('4294967297')) {
    case 1:
      print('one');
    default:
      print('other');
  }
}
