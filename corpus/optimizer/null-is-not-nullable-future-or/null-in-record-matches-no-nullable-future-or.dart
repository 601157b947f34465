// @dart=3.0
import 'dart:async';

void foo() {
  switch ((0, null)) {
    case (int, FutureOr<int>?) x:
      print(x);
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    foo();
  }
}
