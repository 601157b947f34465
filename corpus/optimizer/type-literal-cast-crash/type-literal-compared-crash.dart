// @dart=3.0
import 'dart:async';

abstract class C2 {
  final int a1;
  List<int Function()> a2;
  FutureOr<int> a3 = say<FutureOr<int>>(0.bitLength);
  C2(int a1, List<int Function()> a2, {int p4 = 0}) : a1 = -2, a2 = ((a2 as List<int Function()>) as List<int Function()>?)!;
  String toString() => 'C1(${this.a1})';
}

class C1 extends C2 {
  int a4 = say<int>(-2);
  C1(int a1, List<int Function()> a2) : super(a1++, (true ? ((a2 as List<int Function()>) as List<int Function()>?) : ((a2 as List<int Function()>) as List<int Function()>?)) ?? (false ? a2 : a2));
  String toString() => 'C2(${this.a1})';
}

V say<V>(V value) => value;

void main() {
  int p1 = 0;
  int p2 = -1;
  int p3 = -1;
  int v1 = 0;
  int n1 = 0;
  while ((n1 = n1 + 1) <= 2) {}
  print(switch (((int as Object, 0) as Object?)) {
    (== 0, != 0.0) || (Object _, == 0.0) => '',
    (Object, num) b1 && (0, int b2) when false => '',
    _ => 'case 9',
  });
  C1 v2 = C1(4611686018427387903, <int Function()>[() => p1 as int]);
}
