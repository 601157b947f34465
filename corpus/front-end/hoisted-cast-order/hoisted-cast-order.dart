// @dart=3.0
class C1 {
  dynamic noSuchMethod(Invocation p2) {}
  void m1(int p3, {bool p1});
}

int say() {
  print(0);
  return 0;
}

void main() {
  C1().m1(p1: 0 as dynamic, say());
}
