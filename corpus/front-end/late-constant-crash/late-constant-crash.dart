// @dart=3.12
void main() {
  const late int i;
  if (false) {
    i = 0;
  }
}
