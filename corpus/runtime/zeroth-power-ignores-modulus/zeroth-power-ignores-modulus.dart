// @dart=3.0
void main() {
  print(0.modPow(0, 1));
}
