// @dart=3.0
class A {
  int a;
  A(this.a);
  String toString() => '$a';
}

void main() {
  int x = 0;
  print({'ab': A(x), '': A(x = 3)});
  try { x; } catch (_) {}
}
