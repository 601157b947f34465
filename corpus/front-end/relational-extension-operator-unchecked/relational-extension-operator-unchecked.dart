// @dart=3.12
extension on String {
  Object operator >(Object other) => false;
}

void main() {
  if ('' case > 0) {}
}
