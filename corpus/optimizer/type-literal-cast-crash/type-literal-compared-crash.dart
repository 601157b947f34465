// @dart=3.0
import 'dart:async';

abstract class C2 {
  final int a;
  List<int Function()> b;
  FutureOr<int> a3 = say<FutureOr<int>>(0.bitLength);
  C2(int a, List<int Function()> b, {int x = 0}) : a = -2, b = ((b as List<int Function()>) as List<int Function()>?)!;
  String toString() => 'C1(${this.a})';
}

class C1 extends C2 {
  int c = say<int>(-2);
  C1(int a, List<int Function()> b) : super(a++, (true ? ((b as List<int Function()>) as List<int Function()>?) : ((b as List<int Function()>) as List<int Function()>?)) ?? (false ? b : b));
  String toString() => 'C2(${this.a})';
}

V say<V>(V value) => value;

void main() {
  int y = 0;
  int z = -1;
  int w = -1;
  int u = 0;
  int n = 0;
  while ((n = n + 1) <= 2) {}
  print(switch (((int as Object, 0) as Object?)) {
    (== 0, != 0.0) || (Object _, == 0.0) => '',
    (Object, num) v && (0, int b2) when false => '',
    _ => 'case 9',
  });
  C1 d = C1(4611686018427387903, <int Function()>[() => y as int]);
}
