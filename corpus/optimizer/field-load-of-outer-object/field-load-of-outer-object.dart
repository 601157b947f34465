// @dart=3.0
class C1<T> {
  final T a;
  C1(this.a, int b);
  C1.make1(T a) : this(say<T>(a), 0);
}

V say<V>(V value) => value;

void foo() {
  for (int i = -1073741823; i < -1073741821; i = i + 1) {
    print(C1<C1<int>>(C1<int>.make1(0), 0).a.a);
  }
}

void main() {
  C1<int>.make1(0);
  foo();
}
