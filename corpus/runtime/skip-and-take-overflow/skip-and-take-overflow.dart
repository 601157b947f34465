// @dart=3.0
void main() {
  <int>[].skip(9223372036854775807).take(3);
}
