// @dart=3.0
void main() {
  print(<double>{double.parse('-0.0')});
}
