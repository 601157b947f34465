// @dart=3.0
void main() {
  var x = 0, y = 0;
  try {
    print(y %= 1);
    var n = 0;
    do { x = 0; try {} on int {} } while (++n < 10000000);
  } on int {}
  x;
}
