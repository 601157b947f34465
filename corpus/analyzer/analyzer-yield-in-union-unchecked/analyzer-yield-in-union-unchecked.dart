// @dart=3.12
import 'dart:async';

FutureOr<Iterable<String>?> f() sync* {
  yield 0;
}

void main() {}
