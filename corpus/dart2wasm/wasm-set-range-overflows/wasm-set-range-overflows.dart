// @dart=3.12
void main() {
  try {
    [0, 0].setRange(0, 2, [1, 1], 0x7ffffffffffffffe);
  } on Error {
    print('refused');
  }
}
