// @dart=3.0
void main() {
  int p1 = 0;
  int v1 = 0;
  try {
    print(v1 %= 1);
    int n1 = 0;
    do {
      p1 = 0;
      try {} on int {}
    } while ((n1 = n1 + 1) <= 2);
  } on int {}
  p1;
}
