// @dart=3.0
import 'dart:async';

FutureOr<Object> f1() async => 0;

void main() async {
  print(await f1());
}
