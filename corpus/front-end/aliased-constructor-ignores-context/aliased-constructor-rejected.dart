// @dart=3.0
typedef C1$<T1> = C1<T1>;

class C1<T1> {
  C1(T1 a1);
}

void main() {
  C1$<int> x1 = C1$(0 as dynamic);
}
