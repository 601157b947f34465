// @dart=3.0
class A<T, U extends (T, int), V extends (U, int)> {
  void foo(int x, {required Object y, required int z}) {
    print((0, 0).$2.abs() * 1.0);
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    (A<int, (int, int), ((int, int), int)>().foo)(0, y: 0, z: 0);
  }
}
