// @dart=3.0
void main() {
  Map a = {};
  <int, int>{...a};
}
