// @dart=3.0
int x = 0;

void main() {
  int y = 0;
  <int, int>{if (0 case _) 0: 0 >>> (x = y) else {0: 0}.length: 0};
}
