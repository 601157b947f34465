// @dart=3.0
int same(int x) => x;

void main() {
  int x = 1;
  same(2);
  print(x);
}
