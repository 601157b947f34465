// @dart=3.0
void main() {
  'aaababb'.padRight(-9223372036854775808);
}
