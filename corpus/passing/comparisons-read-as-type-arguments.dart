// @dart=3.0
void main() {
  int x1 = 0;
  int x2 = 0;
  <Object>[0 < x2, x1 < x2, (x1 >> (0 & 0))];
}
