// @dart=3.0
void main() {
  print('ab'.contains(RegExp('^b'), 1));
}
