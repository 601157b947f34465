// @dart=3.12
class A<X extends (A<X>,)> {}

void f(A a) {}

void main() {}
