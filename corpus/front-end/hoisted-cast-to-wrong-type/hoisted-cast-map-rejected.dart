// @dart=3.0
class A<T> {
  A(T a, {int b = 0});
}

void main() {
  A<Map<int, num>>(b: 0 as dynamic, <int, num>{});
}
