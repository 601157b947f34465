// @dart=3.0
void main() {
  bool x = false;
  int y = 0;
  x ? y is int : false;
}
