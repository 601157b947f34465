// @dart=3.0
void main() {
  print('c'.split(RegExp('()c?')));
}
