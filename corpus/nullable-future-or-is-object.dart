import 'dart:async';

void main() {
  print(<FutureOr<FutureOr<Null>>>[] is List<Object>);
}
