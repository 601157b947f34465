// @dart=3.0
mixin M1<T1> {}

class C1<T2> with M1<(T2,)> {}

void main() {
  C1<int>();
}
