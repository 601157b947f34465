// @dart=3.3
import 'dart:async';

extension type X(FutureOr<int> it) {}

extension type Y(X it) {
  void foo(X x) {
    print(this);
    for (X? y in <X?>[null, null]) {
      switch ((y as X?)) {
        case X? z:
          print(());
      }
    }
  }
}

void main() {
  (Y(X(0)).foo)(X(0));
}
