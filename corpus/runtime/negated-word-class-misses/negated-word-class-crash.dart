// @dart=3.0
void main() {
  print(RegExp('[^\\W\\w]', caseSensitive: false, unicode: true).hasMatch('\u0101'));
}
