// @dart=3.0
void main() {
  if ((b: 0) case ({@pragma('a', [1]) int b}) _) {}
}
