// @dart=3.0
void main() {
  print(<double>{-0.0});
}
