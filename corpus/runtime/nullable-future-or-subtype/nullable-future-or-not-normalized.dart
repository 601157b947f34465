// @dart=3.0
import 'dart:async';

Type returnType<R>(R Function(Never, Never) function) => R;

void main() {
  print(returnType((FutureOr<FutureOr<int>> x, FutureOr<num?> y) {
    return y is! int ? (y ?? x) : null;
  }));
}
