// @dart=3.0
import 'dart:typed_data';

void main() {
  int x = -2147483649;
  for (int i = 0; i < 10; i = i + 1) {
    Uint8List(1)[0 % 1] = x & x;
    print(<num>[0 % 1]);
  }
}
