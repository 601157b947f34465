// @dart=3.3
import 'dart:async';

extension type X(int it) {
  Object foo() => (switch (<int, FutureOr<int>>{}.remove(0)) { FutureOr<int>? x => '' });
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(X(0).foo());
  }
}
