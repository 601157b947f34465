// @dart=3.12
import 'dart:async';

Type typeOf<T>() => T;

void main() {
  print(typeOf<List<FutureOr<Object>>>() == typeOf<List<Object>>());
}
