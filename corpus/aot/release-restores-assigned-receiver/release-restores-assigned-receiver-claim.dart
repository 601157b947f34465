// @dart=3.0
extension X1<T1 extends Object> on T1 {
  T1 get m2 => ((() as Object?) as (T1, {int a})).$1;
  int get m1 => (say<int>(9223372036854775807 * -255) as int).m2;
  set m1(int p2) {}
}

V say<V>(V value) => value;

void f1() {
  false.m1;
}

Iterable<Object> f2(Object p1) sync* {
  Object v1 = 0;
  int v2 = 0;
  v2.compareTo(v2++);
  v1 = (say<int>(v2) as int).m2;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      f1();
    } catch (e1) {}
    print(f2(2.sign));
  }
}
