// @dart=3.12
void f<T extends T>() {
  if (0 is T) {}
}

void main() {}
