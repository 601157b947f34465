// @dart=3.0
import 'dart:typed_data';

void main() {
  print(Uint8List(16).buffer.asInt8List(9223372036854775806, 15).length);
}
