// @dart=3.0
import 'dart:async';

Type typeOf<T>() => T;

void main() {
  print(typeOf<Object Function({Object a})?>() == typeOf<FutureOr<Object> Function({FutureOr<Object> a})?>());
}
