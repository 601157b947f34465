// @dart=3.0
import 'dart:async';

Type returnType<R>(R Function(Never, Never) function) => R;

void main() {
  print(returnType((FutureOr<FutureOr<int>> q1, FutureOr<num?> q2) {
    return q2 is! int ? (q2 ?? q1) : null;
  }));
}
