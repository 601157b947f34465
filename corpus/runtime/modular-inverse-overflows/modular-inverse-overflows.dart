// @dart=3.0
void main() {
  print((-2).modInverse(9223372036854775807));
}
