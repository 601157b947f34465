// @dart=3.0
class A {
  dynamic c = foo;
}

(dynamic, {void a, void b}) foo() => (throw 0);

void main() {
  A();
}
