// @dart=3.0
import 'dart:typed_data';

class A {
  late Int32List? a = pass();
}

Int32List? pass() => null;

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      print(A().a ??= Int32List.fromList(<int>[]));
    } catch (_) {}
  }
}
