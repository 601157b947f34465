// @dart=3.0
import 'dart:async';

Type returnType<R>(R Function(Never, Never) function) => R;

void main() {
  print(returnType((FutureOr<FutureOr<num>> x, Future<int?> y) {
    return (y is int) ? (x ?? y) : null;
  }));
}
