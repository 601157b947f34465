// @dart=3.12
class A {}

set A(value) {}

void main() {}
