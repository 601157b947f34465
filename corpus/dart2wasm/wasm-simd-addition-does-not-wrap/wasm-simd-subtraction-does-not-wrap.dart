// @dart=3.0
import 'dart:typed_data';

void main() {
  print((Int32x4(0, 0, 2147483647, 0) - Int32x4.fromFloat32x4Bits(Float32x4(0.0, 0.0, -2147483648.0, 0.0))).z);
}
