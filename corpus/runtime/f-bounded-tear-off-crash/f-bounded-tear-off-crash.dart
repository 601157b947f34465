// @dart=3.0
class A<T extends Object, U, V extends T> {
  (int, {T b}) foo<W extends V, S extends Comparable<S>>(W x, S y) => (throw 1);
}

void main() {
  (int, {int b}) Function(int, num) z = A<int, int, int>().foo<int, num>;
}
