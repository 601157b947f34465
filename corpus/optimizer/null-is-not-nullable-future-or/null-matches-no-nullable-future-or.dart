// @dart=3.3
import 'dart:async';

extension type X1(int it) {
  Object m1() => (switch (<int, FutureOr<int>>{}.remove(0)) { FutureOr<int>? v1 => '' });
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(X1(0).m1());
  }
}
