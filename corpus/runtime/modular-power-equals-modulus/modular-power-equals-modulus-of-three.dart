// @dart=3.0
void main() => print(BigInt.from(3).modPow(BigInt.from(461368272), BigInt.from(9)));
