// @dart=3.12
void main() {
  print({double.parse('-0.0')});
}
