// @dart=3.0
import 'dart:typed_data';

void test() {
  try {
    final list = Uint8List(16).buffer.asUint16List(0);
    for (var i = 0; i < 2; i++) print(list[8]);
  } catch (_) {}
}

void main() {
  for (var i = 0; i < 20; i++) test();
}
