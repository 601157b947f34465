// @dart=3.0
import 'dart:typed_data';

void main() {
  final v = Int32x4(0, 0, 0, 2147483647) + Int32x4(0, 0, 0, 7);
  print([v.x, v.y, v.z, v.w, v.signMask, v.flagX]);
}
