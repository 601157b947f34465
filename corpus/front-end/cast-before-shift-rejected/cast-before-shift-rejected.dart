// @dart=3.0
void main() {
  int i1 = 0;
  (i1 as int) >> 0;
}
