// @dart=3.0
void main() {
  int v = 1;
  v += (v = 10);
  print(v);
}
