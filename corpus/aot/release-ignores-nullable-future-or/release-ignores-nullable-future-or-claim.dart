// @dart=3.0
import 'dart:async';

class A<T> {}

A<FutureOr<int>> say(A<FutureOr<int>> value) => value;

void main() {
  say(A<FutureOr<int>>());
}
