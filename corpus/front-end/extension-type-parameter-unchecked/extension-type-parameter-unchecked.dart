// @dart=3.3
class C1<T1> {
  void operator []=(int p1, X1<T1> p2) {}
}

extension type X1<T2>(T2 it) {}

void main() {
  C1<num> x1 = C1<int>();
  x1[0] = X1<num>(0.0);
}
