// @dart=3.0
import 'dart:async';

void main() {
  for (FutureOr<int>? x in <FutureOr<int>?>[null]) {
    switch ((x as FutureOr<int>?)) {
      case FutureOr<int>? y:
        {}
      default:
        print('here');
    }
  }
}
