// @dart=3.8
void main() {
  <int, int>{for (int _ = 0, _ = 0; false; ) ?null: ?0};
}
