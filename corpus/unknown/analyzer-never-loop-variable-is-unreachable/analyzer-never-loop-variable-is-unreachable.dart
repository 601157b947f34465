// @dart=3.12
void f<T extends Never>(T n) {
  late int i;
  if (2 > 1) {
    for (n in <dynamic>[i = 0]) {}
  }
  i;
}

void main() {}
