// @dart=3.0
typedef C1$<T1> = C1<T1>;

class C1<T1> {
  C1(T1 a1);
  static C1$<T1> make1<T1>(T1 a1) => C1$(0 as dynamic);
}

void main() {
  C1.make1(0);
}
