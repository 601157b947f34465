// @dart=3.0
import 'dart:typed_data';

void main() {
  int p1 = -2147483649;
  for (int i1 = 0; i1 < 10; i1 = i1 + 1) {
    Uint8List(1)[0 % 1] = p1 & p1;
    print(<num>[0 % 1]);
  }
}
