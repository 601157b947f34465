// @dart=3.0
void main() {
  print(BigInt.from(1).modPow(BigInt.from(1) << 32, (BigInt.from(-2) << 96).abs() + BigInt.one));
}
