// @dart=3.12
import 'dart:async';

FutureOr f<T extends T>(T t) => t;

void main() {}
