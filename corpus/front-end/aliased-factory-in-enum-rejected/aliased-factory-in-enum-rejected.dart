// @dart=3.0
typedef Alias = A;

typedef OtherAlias = E;

typedef Map$<x, y> = Map<y, x>;

class A {
  const A(int a, {int b = 0});
  const factory A.make1(int a, {int b}) = Alias;
}

enum E {
  one(const <int, Alias>{0: Alias.make1(0)}), two(const <int, Alias>{});
  const E(Map$<Alias, int> c);
}

void main() {
  OtherAlias z = E.two;
}
