// @dart=3.12
class A<X> extends Object with M Function([X]) {}

void main() {}
