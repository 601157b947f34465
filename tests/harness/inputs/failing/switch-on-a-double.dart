const num five = 5.0;

void main() {
  switch (five) {
    case 5:
      print('equal');
    default:
      print('unequal');
  }
}
