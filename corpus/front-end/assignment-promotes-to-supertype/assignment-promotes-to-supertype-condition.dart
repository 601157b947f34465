// @dart=3.0
import 'dart:async';

void main() {
  bool x = false;
  (x is FutureOr<bool>) ? (0, null) : (0, (null as int?));
  x = false;
  (switch (0) {
    _ when x => (int y, int z) => 0,
    _ => (int w, int u) => 0,
  });
}
