// @dart=3.0
import 'dart:typed_data';

void main() {
  for (var turn = 0; turn < 10; turn++) {
    int x = 0;
    print(0.0 % (x = 1 + 4611686018427387903));
    Uint8List(1)[0] = x;
  }
}
