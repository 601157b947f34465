// @dart=3.12
void main() {
  final int n;
  for (n = 0; n < 0;) {}
}
