// @dart=3.0
import 'dart:async';

enum E1 {
  k1;
}

class C1 {
  bool a2;
  bool a1 = false;
  C1(bool a2) : a2 = false || (null,) is (FutureOr<double>?,);
  @pragma('vm:never-inline')
  E1 get m1 => E1.k1;
  String toString() => '${this.a2}';
}

V say<V>(V value) {
  print(value);
  return value;
}

@pragma('vm:prefer-inline')
double f1(int? p1, int p2, [double p3 = 0.0, num? p4]) {
  print(C1(say<C1>(C1(false)).a1).m1);
  return 0.0;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(f1(null, 0));
  }
}
