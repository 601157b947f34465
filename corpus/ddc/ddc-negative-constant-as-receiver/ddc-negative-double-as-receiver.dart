// @dart=3.0
void main() {
  const double x = -1.5;
  print(x.floorToDouble());
}
