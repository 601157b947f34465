// @dart=3.0
void main() {
  try {
    List<int>.of(<int>[0], growable: false).setRange(0, 1, <int>[], 9223372036854775807);
  } on Error {
    print('refused');
  }
}
