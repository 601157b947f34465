// @dart=3.0
class A {
  int get x => 0;
  int test() => (this as dynamic).x;
}
mixin M on A { int get x => 1; }
class B extends A with M {}
void main() {
  for (var i = 0; i < 10000000; i++) A().test();
  print(B().test());
}
