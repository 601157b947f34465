// @dart=3.0
import 'dart:typed_data';

void main() {
  Int8List.view(Uint8List.fromList(<int>[]).buffer, 9223372036854775806, 2);
}
