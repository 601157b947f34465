// @dart=3.0
import 'dart:async';

void main() {
  print(<FutureOr<int>?>[] is List<FutureOr<int>>);
}
