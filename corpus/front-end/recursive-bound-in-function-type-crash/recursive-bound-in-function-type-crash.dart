// @dart=3.12
import 'dart:async';

typedef A<X extends FutureOr<X> Function<X extends FutureOr<X>>()> = int;

void f(A a) {}

void main() {}
