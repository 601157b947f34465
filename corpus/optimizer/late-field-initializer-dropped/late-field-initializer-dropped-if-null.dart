// @dart=3.0
import 'dart:typed_data';

class C1 {
  late Int32List? a1 = pass();
}

Int32List? pass() => null;

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      print(C1().a1 ??= Int32List.fromList(<int>[]));
    } catch (_) {}
  }
}
