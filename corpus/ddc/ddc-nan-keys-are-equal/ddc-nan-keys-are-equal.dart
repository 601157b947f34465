void main() {
  print({double.nan: 0, double.nan: 1}.length);
}
