// @dart=3.0
int identity(int value) => value;

void main() {
  int x = 1;
  x + (x = 0);
  print(identity(x));
}
