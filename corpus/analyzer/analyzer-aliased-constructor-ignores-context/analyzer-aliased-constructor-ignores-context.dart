// @dart=3.0
typedef C1$<T1> = C1<T1>;

class C1<T1> {
  C1(T1 a1);
}

void main() {
  (switch (0) { int v1 => <C1$<int>>[C1$(0 as dynamic)] });
}
