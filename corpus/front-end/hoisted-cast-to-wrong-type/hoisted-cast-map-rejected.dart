// @dart=3.0
class C1<T1> {
  C1(T1 a2, {int a1 = 0});
}

void main() {
  C1<Map<int, num>>(a1: 0 as dynamic, <int, num>{});
}
