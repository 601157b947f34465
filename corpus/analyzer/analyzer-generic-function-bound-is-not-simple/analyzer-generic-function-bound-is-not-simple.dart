// @dart=3.12
class A<T extends X Function<X>(X)> {}

class B<T extends A> {}

void main() {}
