// @dart=3.0
int s1 = 0;

void main() {
  int p1 = 0;
  <int, int>{if (0 case _) 0: 0 >>> (s1 = p1) else {0: 0}.length: 0};
}
