// @dart=3.0
import 'dart:async';

void main() {
  print(<Map<int, List<List<int?>>>>[] is List<Map<int, List<List<FutureOr<int>?>>>>);
  print(<List<FutureOr<FutureOr<(int, {int a})>?>>>[] is List<List<FutureOr<FutureOr<(int, {void a})>?>>>);
}
