// @dart=3.0
void main() {
  print(const (double.negativeInfinity is int,).$1);
}
