// @dart=3.0
int probe1(int value) => value;

void main() {
  int v1 = 1;
  v1 + (v1 = 0);
  print(probe1(v1));
}
