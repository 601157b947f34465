// @dart=3.0
void main() {
  const text = '${-0.0}';
  print(text);
}
