// @dart=3.3
import 'dart:async';

extension type X<T>(T it) {}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(switch (X<FutureOr<int>?>(null)) {
      X<FutureOr<int>?> x => false,
    });
  }
}
