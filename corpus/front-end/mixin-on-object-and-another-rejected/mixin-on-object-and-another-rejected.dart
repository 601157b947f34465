// @dart=3.12
class A {}

mixin M on Object, A {}

void main() {}
