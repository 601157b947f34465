// @dart=3.0
void main() {
  print(RegExp('[^\\W]', caseSensitive: false, unicode: true).hasMatch('a\u0101'));
}
