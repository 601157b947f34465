// @dart=3.0
void foo(List<int> x, {required int y}) {}

void main() {
  foo(y: 0 as dynamic, <int>[]);
}
