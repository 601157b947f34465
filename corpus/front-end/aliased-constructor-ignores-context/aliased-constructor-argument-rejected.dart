// @dart=3.0
typedef C1$<T1> = C1<T1>;

class C1<T1> {
  C1();
  factory C1.make1(T1 a1) => (throw 0);
}

void say(C1$<int> value) {}

void main() {
  say(C1$.make1(0 as dynamic));
}
