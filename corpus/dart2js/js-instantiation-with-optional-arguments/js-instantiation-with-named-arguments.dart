// @dart=3.0
void main() {
  void foo<T extends num, U extends T>(T x, U y, num z, T w, {int u = 0, required int v}) {}
  (foo<num, num>)(0, v: 0, 0, 0, 0);
  0;
}
