// @dart=3.0
import 'dart:async';

void main() {
  int p1 = 0;
  (p1 is FutureOr<int>) ? 0 : 0;
  p1 = 0;
  p1 < 0;
}
