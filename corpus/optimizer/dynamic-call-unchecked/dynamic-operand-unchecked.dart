// @dart=3.0
class A {
  void call<T>([int x = 0]) {}
}

void main() {
  for (int i = -1073741823; i < -1073741819; i = i + 2) {}
  (A() as dynamic)<int>('');
}
