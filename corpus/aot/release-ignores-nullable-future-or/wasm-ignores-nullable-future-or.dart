// @dart=3.12
import 'dart:async';

void main() {
  print(<FutureOr<int>?>[] is List<FutureOr<int>>);
}
