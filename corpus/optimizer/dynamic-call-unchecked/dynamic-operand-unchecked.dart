// @dart=3.0
class C1 {
  void call<T1>([int p1 = 0]) {}
}

void main() {
  for (int i1 = -1073741823; i1 < -1073741819; i1 = i1 + 2) {}
  (C1() as dynamic)<int>('');
}
