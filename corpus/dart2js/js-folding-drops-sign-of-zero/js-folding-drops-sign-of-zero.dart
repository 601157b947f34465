// @dart=3.0
void f(int p) {
  print(<int>[(p & 0) * -1]);
}

void main() {
  f(0);
}
