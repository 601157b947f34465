// @dart=3.12
void f<T extends T>(T n) {
  n + 0;
}

void main() {}
