void main() {
  print([1].lastIndexWhere((x) => x > 0, 1));
}
