// @dart=3.12
typedef F<X> = dynamic;

class A<X extends F<(A<X, Y>,)>, Y extends X> {}

void f(A a) {}

void main() {}
