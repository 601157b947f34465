// @dart=3.12
void main() {
  var a = 0;
  [for (var (a, b) = a; ;) b];
}
