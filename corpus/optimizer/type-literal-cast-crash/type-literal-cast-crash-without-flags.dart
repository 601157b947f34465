// @dart=3.0
class A { late int x; }
void test(int i) { switch ((int as A).x) { case int y: } }
void main() {
  for (var i = 0; i < 100000; i++) try { test(0); } catch (_) {}
}
