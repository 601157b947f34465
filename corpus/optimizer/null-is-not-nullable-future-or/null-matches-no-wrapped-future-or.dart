// @dart=3.3
import 'dart:async';

extension type X1<T1>(T1 it) {}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(switch (X1<FutureOr<int>?>(null)) {
      X1<FutureOr<int>?> b1 => false,
    });
  }
}
