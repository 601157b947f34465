// @dart=3.12
class A {
  bool operator <(a, b) => true;
}

void main() {
  if (A() case < 0) {}
}
