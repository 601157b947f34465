// @dart=3.0
void f1<T1>() {}

void f2<T2, T3 extends int>() {
  print((f1<T2>) == (f1<int>));
}

void main() {
  f2<int, int>();
}
