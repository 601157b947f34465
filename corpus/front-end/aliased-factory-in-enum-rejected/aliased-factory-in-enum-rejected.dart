// @dart=3.0
typedef C1$ = C1;

typedef E1$ = E1;

typedef Map$<A1, A0> = Map<A0, A1>;

class C1 {
  const C1(int a1, {int a2 = 0});
  const factory C1.make1(int a1, {int a2}) = C1$;
}

enum E1 {
  k2(const <int, C1$>{0: C1$.make1(0)}), k1(const <int, C1$>{});
  const E1(Map$<C1$, int> a3);
}

void main() {
  E1$ v1 = E1.k1;
}
