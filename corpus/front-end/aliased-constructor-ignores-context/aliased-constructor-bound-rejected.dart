// @dart=3.0
typedef C1$<T2 extends int, T1 extends Object> = C1<T1, T2>;

class C1<T1 extends Object, T2 extends int> {
  C1(T2 a1);
}

void main() {
  <int>[].fold<C1$<int, int>>(C1$(0 as dynamic), (C1$<int, int> p1, int p2) => p1 as C1$<int, int>);
}
