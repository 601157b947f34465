// @dart=3.0
void main() {
  for (; true; ) {
    try {
      break;
    } finally {
      throw 0;
    }
  }
}
