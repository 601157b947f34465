// @dart=3.12
void main() {
  print({double.nan: 0, double.nan: 1}.length);
}
