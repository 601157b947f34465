// @dart=3.12
void main() {
  var a = [0];
  for (a[0] in [1]) {}
}
