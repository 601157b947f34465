// @dart=3.0
import 'dart:async';

void main() {
  int x = 0;
  (x is FutureOr<int>) ? 0 : 0;
  x = 0;
  x < 0;
}
