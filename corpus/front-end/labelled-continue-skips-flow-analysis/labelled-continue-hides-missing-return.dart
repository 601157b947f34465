// @dart=3.12
int f(bool b) {
  again:
  do {
    continue again;
  } while (b);
}

void main() {}
