// @dart=3.0
import 'dart:async';

void main() {
  (switch (null) {
    FutureOr<int?> _ => 0,
  });
}
