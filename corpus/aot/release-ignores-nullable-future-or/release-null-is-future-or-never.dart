// @dart=3.0
import 'dart:async';

void main() {
  print(<Null>[] is List<FutureOr<Never>>);
}
