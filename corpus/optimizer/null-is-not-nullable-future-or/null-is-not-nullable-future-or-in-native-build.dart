// @dart=3.0
import 'dart:async';

void main() {
  for (FutureOr<int>? x1 in <FutureOr<int>?>[null]) {
    switch ((x1 as FutureOr<int>?)) {
      case FutureOr<int>? b1:
        {}
      default:
        print('');
    }
  }
}
