// @dart=3.0
void f() {
  print(BigInt.from(4294967297).toSigned(64));
  print(<int>[]);
}

void main() {
  f();
  f();
}
