// @dart=3.0
void f1<T2 extends num>() {
  void g1<T1 extends T2>(T1 p1) {
    print(0 is T1);
  }
  ((a: g1) as dynamic).a(0.0);
}

void main() {
  f1<double>();
}
