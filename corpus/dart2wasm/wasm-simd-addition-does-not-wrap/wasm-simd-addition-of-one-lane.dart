// @dart=3.0
import 'dart:typed_data';

void main() {
  print((Int32x4(0, 0, 0, 2147483647) + Int32x4(0, 0, 0, 7)).w);
}
