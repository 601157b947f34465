// @dart=3.0
class A {}

void foo<T, U extends Object>() {
  A.new is V Function<V extends Comparable<V>, W extends V>(V, W);
}

void main() {
  foo<int, int>();
}
