// @dart=3.0
import 'dart:async';

Type returnType<R>(R Function(Never, Never) function) => R;

void main() {
  print(returnType((FutureOr<FutureOr<num>> q1, Future<int?> q2) {
    return (q2 is int) ? (q1 ?? q2) : null;
  }));
}
