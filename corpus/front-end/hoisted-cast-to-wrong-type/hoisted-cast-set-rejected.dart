// @dart=3.0
Iterable<int> foo(Set<int> x, {int y = 0}) sync* {}

void main() {
  foo(y: 0 as dynamic, <int>{});
}
