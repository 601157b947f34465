// @dart=3.0
void main() {
  print(0.toDouble().abs == 0.0.abs);
}
