// @dart=3.0
import 'dart:async';

void f1() {
  switch ((0, null)) {
    case (int, FutureOr<int>?) b1:
      print(b1);
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    f1();
  }
}
