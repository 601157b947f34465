// @dart=3.0
void main() {
  bool x = false;
  x = (_) = false;
}
