// @dart=3.0
class C1<T1 extends Object, T2, T3 extends T1> {
  (int, {T1 b}) m1<T4 extends T3, T5 extends Comparable<T5>>(T4 p1, T5 p2) => (throw 1);
}

void main() {
  (int, {int b}) Function(int, num) v1 = C1<int, int, int>().m1<int, num>;
}
