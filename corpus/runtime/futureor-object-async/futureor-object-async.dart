// @dart=3.0
import 'dart:async';

FutureOr<Object> foo() async => 0;

void main() async {
  print(await foo());
}
