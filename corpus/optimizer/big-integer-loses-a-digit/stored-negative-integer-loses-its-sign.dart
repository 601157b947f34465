// @dart=3.0
import 'dart:typed_data';

void main() {
  for (var turn = 0; turn < 10; turn++) {
    int x = 0;
    x = -1;
    Uint32List y = Uint8List(16).buffer.asUint32List();
    y[x % 3] = 1;
    y[0] = x;
    print(y);
  }
}
