void main() {
  // Through a tear-off, which the corpus does not know.
  final contains = 'ab'.contains;
  print(contains(RegExp('^b'), 1));
}
