// @dart=3.0
import 'dart:async';

void main() {
  print(<int?>[] is List<FutureOr<int>?>);
}
