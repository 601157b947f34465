void main() {
  print('ab'.contains(RegExp('^b'), 1));
}
