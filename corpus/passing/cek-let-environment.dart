// @dart=3.0
void main() {
  int x = 1;
  (switch (x = 2) { final int y => y });
  print(x);
}
