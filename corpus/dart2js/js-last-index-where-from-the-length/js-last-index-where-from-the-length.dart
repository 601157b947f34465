// @dart=3.12
void main() {
  print([1].lastIndexWhere((x) => x > 0, 1));
}
