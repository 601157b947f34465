// @dart=3.0
import 'dart:async';

void main() {
  print(<FutureOr<FutureOr<Null>>>[] is List<Object>);
}
