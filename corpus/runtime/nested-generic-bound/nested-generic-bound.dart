// @dart=3.0
Stream<int> f1<T3>() async* {
  num g1<T1, T2 extends T1>(T1 p1, T2 p2) => 0;
  num Function(int, int) v1 = g1<int, int>;
}

void main() {
  f1<int>().toList();
}
