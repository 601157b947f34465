// @dart=3.0
void main() {
  print((((BigInt.from(1) << 32) + BigInt.from(2673359668) << 32) + BigInt.from(4294967295)).modPow(BigInt.from(461368272), (((BigInt.from(1) << 32) + BigInt.from(2673359668) << 32) + BigInt.from(4294967295)).pow(2)));
}
