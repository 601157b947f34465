// @dart=3.0
class C1<T1 extends Comparable<T1>, T2 extends T1, T3 extends T2> {
  void get m1 {
    print(0 is Comparable<T1>);
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    C1<num, int, int>().m1;
  }
}
