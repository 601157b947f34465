// @dart=3.0
void main() {
  int i = 0;
  (i as int) >> 0;
}
