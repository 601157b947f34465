// @dart=3.0
Type typeOf<T>() => T;

class C2<T1> {
  T1 a1;
  C2(this.a1, {int p1 = 1});
  C2.make1(T1 a1) : this(a1);
}

class C1 {
  int a2;
  final Object a3;
  final bool a4 = say<bool>(true);
  C1(this.a2, this.a3, {int p2 = 63});
  List<int> operator [](covariant Object p3) {
    int v1 = switch (C2<Set<int>>.make1(<int>{1, 10}).a1.toList()) {
      List<int> b1 => 7,
    };
    return <int>[v1];
  }
}

V say<V>(V value) => value;

void main() {
  for (final C1 x1 in <C1>[C1(0, 0)]) {
    x1[typeOf<List<int>>()];
  }
}
