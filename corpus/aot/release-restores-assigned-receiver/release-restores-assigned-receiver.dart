// @dart=3.0
void show(int number) {
  print(number);
}

void main() {
  int v = 0;
  v.compareTo(v = 1);
  show(v);
}
