// @dart=3.12
mixin class A {}

class B = A with A;

void main() {}
