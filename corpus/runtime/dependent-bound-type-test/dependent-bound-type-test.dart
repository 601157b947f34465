// @dart=3.0
class C1<T1, T2 extends List<T1>> {
  C1(T1 a1, T2 a2);
}

void main() {
  print(C1.new is Object? Function<T1, T2 extends List<T1>>(T1, T2));
}
