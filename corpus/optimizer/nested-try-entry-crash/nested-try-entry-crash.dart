// @dart=3.0
void main() {
  int x = 0;
  int y = 0;
  try {
    print(y %= 1);
    int n = 0;
    do {
      x = 0;
      try {} on int {}
    } while ((n = n + 1) <= 2);
  } on int {}
  x;
}
