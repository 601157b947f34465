// @dart=3.0
void main() {
  print(0.abs is int Function());
}
