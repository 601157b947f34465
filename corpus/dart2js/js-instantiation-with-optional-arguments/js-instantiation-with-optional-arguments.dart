// @dart=3.0
void main() {
  int foo<T, U>(T a, U b, int c, int d, int e, [int f = 0, int? g]) => 0;
  (foo<int, int>)(0, 0, 0, 0, 0, 0);
}
