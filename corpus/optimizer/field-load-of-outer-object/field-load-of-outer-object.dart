// @dart=3.0
class C1<T1> {
  final T1 a1;
  C1(this.a1, int a2);
  C1.make1(T1 a1) : this(say<T1>(a1), 0);
}

V say<V>(V value) => value;

void f1() {
  for (int i1 = -1073741823; i1 < -1073741821; i1 = i1 + 1) {
    print(C1<C1<int>>(C1<int>.make1(0), 0).a1.a1);
  }
}

void main() {
  C1<int>.make1(0);
  f1();
}
