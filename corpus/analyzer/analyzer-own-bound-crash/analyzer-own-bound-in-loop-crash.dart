// @dart=3.12
void f<T extends T>(T n) {
  int i;
  for (i in n) {}
}

void main() {}
