// @dart=3.12
void main() {
  dynamic a;
  a(b: 0, b: 0);
}
