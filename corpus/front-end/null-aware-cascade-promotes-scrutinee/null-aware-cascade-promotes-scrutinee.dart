// @dart=3.9
void main() {
  switch (int.tryParse('')?..sign) {
    case int(isEven: true):
      break;
    case var other:
      int number = other;
      print(number);
  }
}
