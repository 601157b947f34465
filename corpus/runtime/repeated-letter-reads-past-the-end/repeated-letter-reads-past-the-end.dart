// @dart=3.0
void main() {
  print(RegExp('\u0178{4}', caseSensitive: false).hasMatch(''));
}
