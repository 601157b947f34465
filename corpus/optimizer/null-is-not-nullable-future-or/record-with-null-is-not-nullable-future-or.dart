// @dart=3.0
import 'dart:async';

enum E1 {
  k1;
}

class A {
  bool a;
  bool b = false;
  A(bool a) : a = false || (null,) is (FutureOr<double>?,);
  @pragma('vm:never-inline')
  E1 get foo => E1.k1;
  String toString() => '${this.a}';
}

V say<V>(V value) {
  print(value);
  return value;
}

@pragma('vm:prefer-inline')
double bar(int? x, int y, [double z = 0.0, num? w]) {
  print(A(say<A>(A(false)).b).foo);
  return 0.0;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(bar(null, 0));
  }
}
