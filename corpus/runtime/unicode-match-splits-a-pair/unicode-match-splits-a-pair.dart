// @dart=3.0
void main() {
  print(RegExp('\\B', unicode: true).hasMatch('a\ud801\udc00a'));
}
