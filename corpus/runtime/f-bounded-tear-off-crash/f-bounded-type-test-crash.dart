// @dart=3.0
class C1 {}

void f1<T3, T4 extends Object>() {
  C1.new is T1 Function<T1 extends Comparable<T1>, T2 extends T1>(T1, T2);
}

void main() {
  f1<int, int>();
}
