// @dart=3.0
void main() {
  switch (-9223372036854775808) {
    case 0:
      int x = throw 0;
  }
}
