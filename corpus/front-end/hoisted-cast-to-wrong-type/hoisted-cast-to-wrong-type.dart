// @dart=3.0
class C1 {
  dynamic noSuchMethod(Invocation p2) => 0;
  int m1(int p3, {double p1});
}

void main() {
  try {
    print(C1().m1(p1: 0.0, 0 as dynamic));
  } catch (_) {}
}
