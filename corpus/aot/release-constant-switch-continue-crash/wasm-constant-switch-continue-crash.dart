// @dart=3.12
void main() {
  print((int p) {
    switch ('' '' == '' ? '' '' : 'a'.trim()) {
      again:
      case 'a':
        print(p);
      case '':
        if (++p < 2) continue again;
    }
  }.hashCode is int);
}
