// @dart=3.0
import 'dart:typed_data';

void main() {
  for (var turn = 0; turn < 10; turn++) {
    int v1 = 0;
    v1 = -1;
    Uint32List v2 = Uint8List(16).buffer.asUint32List();
    v2[v1 % 3] = 1;
    v2[0] = v1;
    print(v2);
  }
}
