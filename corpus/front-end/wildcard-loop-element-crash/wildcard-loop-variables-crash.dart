// @dart=3.7
void main() {
  <int>[for (int _ = 0, _ = 0; false; ) 0];
}
