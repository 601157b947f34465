// @dart=3.12
import 'dart:typed_data';

void main() {
  var p = 2;
  try {
    Uint32List(4)[4] ^= (p = -2);
  } catch (e) {}
  print(p);
}
