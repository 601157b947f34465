// @dart=3.0
void f1(List<int> p1, {required int p2}) {}

void main() {
  f1(p2: 0 as dynamic, <int>[]);
}
