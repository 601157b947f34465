// @dart=3.12
void main() {
  var r = (0,);
  for (var (i,) = r; i < 1; i++, r.$1) {}
}
