// @dart=3.0
int probe1(int value) => value;

void main() {
  int p1 = 1;
  num v1 = p1 ^ (p1 = 0);
  print(probe1(p1));
}
