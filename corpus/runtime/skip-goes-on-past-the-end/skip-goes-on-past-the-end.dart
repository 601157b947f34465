// @dart=3.0
void main() {
  print(<int>[].skipWhile((int x) => false).skip(9223372036854775807));
}
