void main() {
  int n1 = 0;
  do {
    try {
      break;
    } on int {} finally {
      print(0);
    }
  } while (false);
}
