// @dart=3.3
import 'dart:async';

extension type X2(FutureOr<int> it) {}

extension type X1(X2 it) {
  void m1(X2 p1) {
    print(this);
    for (X2? x1 in <X2?>[null, null]) {
      switch ((x1 as X2?)) {
        case X2? b1:
          print(());
      }
    }
  }
}

void main() {
  (X1(X2(0)).m1)(X2(0));
}
