// @dart=3.0
void main() {
  int x = 0;
  try {
    print((a: x, x = 3));
  } finally {}
}
