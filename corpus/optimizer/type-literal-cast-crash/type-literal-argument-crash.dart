// @dart=3.0
Type typeOf<T>() => T;

class A<U> {
  U a;
  A(this.a, {int x = 1});
  A.make1(U a) : this(a);
}

class B {
  int b;
  final Object c;
  final bool d = say<bool>(true);
  B(this.b, this.c, {int y = 63});
  List<int> operator [](covariant Object z) {
    int w = switch (A<Set<int>>.make1(<int>{1, 10}).a.toList()) {
      List<int> u => 7,
    };
    return <int>[w];
  }
}

V say<V>(V value) => value;

void main() {
  for (final B x1 in <B>[B(0, 0)]) {
    x1[typeOf<List<int>>()];
  }
}
