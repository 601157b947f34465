// @dart=3.0
class C2<T1> {
  T2 call<T3 extends Comparable<T3>, T2 extends T1, T4 extends Object>(T2 p1) => p1;
}

mixin M1<T1> {
  T2 call<T3 extends Comparable<T3>, T2 extends T1, T4 extends Object>(T2 p1) => p1;
}

class C1 extends C2<int> with M1<int> {}

void main() {
  C1();
}
