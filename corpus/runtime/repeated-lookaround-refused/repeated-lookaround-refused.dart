// @dart=3.0
void main() {
  print(RegExp('(?:(?<=a))?').hasMatch(''));
}
