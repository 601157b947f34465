// @dart=3.0
import 'dart:async';

void main() {
  bool p1 = false;
  (p1 is FutureOr<bool>) ? (0, null) : (0, (null as int?));
  p1 = false;
  (switch (0) {
    _ when p1 => (int p2, int p3) => 0,
    _ => (int p4, int p5) => 0,
  });
}
