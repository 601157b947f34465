import 'dart:async';

int f1() {
  int v1 = 0;
  (switch (0) {
    _ when v1 is FutureOr<int> => '',
    _ => '',
  });
  (_, v1) = (0, 0);
  return v1;
}

void main() {
  f1();
}
