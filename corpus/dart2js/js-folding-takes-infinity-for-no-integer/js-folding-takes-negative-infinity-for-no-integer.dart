// @dart=3.0
void main() {
  print(double.negativeInfinity is int);
}
