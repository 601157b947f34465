// @dart=3.3
class C2<T2> {
  void m1(Object? p1) {
    print((p1 as Object?) is T2);
  }
}

class C1 extends C2<X1 Function<T3>()> {}

mixin M1<T2> {
  void m1(Object? p1) {
    print((p1 as Object?) is T2);
  }
}

class C3 with M1<X1> {}

extension type X1(int it) {}

X1 f1<T1>() => (throw 0);

void main() {
  C1().m1(f1);
  C3().m1(1);
  print(C3() is M1<int>);
}
