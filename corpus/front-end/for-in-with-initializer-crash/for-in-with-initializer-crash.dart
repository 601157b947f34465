// @dart=3.12
void main() {
  for (var a = [].length in []) {}
}
