// @dart=3.0
import 'dart:typed_data';

void main() {
  for (var turn = 0; turn < 10; turn++) {
    int x = 4611686018427387905 ?? 0;
    print(0 ^ x);
    Uint8List(2)[0] = x;
  }
}
