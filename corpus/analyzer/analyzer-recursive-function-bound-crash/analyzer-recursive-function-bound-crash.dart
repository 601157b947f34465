// @dart=3.12
import 'dart:async';

class A<X extends X Function(X)> {}

typedef B<X extends FutureOr<X>> = A;

void main() {
  B;
}
