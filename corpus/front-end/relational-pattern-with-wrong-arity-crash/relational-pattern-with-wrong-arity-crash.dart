// @dart=3.12
class A {
  bool operator <() => true;
}

void main() {
  if (A() case < 0) {}
}
