// @dart=3.12
var depth = 0;
final int a = depth++ == 0 ? a + 1 : 0;

void main() {
  print(a);
}
