// @dart=3.7
void main() {
  int _ = 'a' as dynamic;
}
