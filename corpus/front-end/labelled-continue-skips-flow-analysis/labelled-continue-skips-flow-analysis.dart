// @dart=3.12
void main() {
  int i;
  again:
  do {
    continue again;
    i = 0;
  } while (false);
  print(i + 1);
}
