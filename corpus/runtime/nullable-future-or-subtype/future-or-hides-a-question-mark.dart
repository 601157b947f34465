// @dart=3.0
import 'dart:async';

void main() {
  print(<List<void Function(FutureOr<FutureOr<FutureOr<int>?>>)>>[] is List<List<void Function(FutureOr<FutureOr<int>?>)>>);
  print(<Map<int, int?>>[] is List<Map<int, FutureOr<int>?>>);
}
