void main() {
  // Through a tear-off, which no case of the corpus has.
  final contains = 'ab'.contains;
  print(contains(RegExp('^b'), 1));
}
