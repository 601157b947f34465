// @dart=3.0
void main() {
  bool v1 = false;
  v1 = (_) = false;
}
