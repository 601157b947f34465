// @dart=3.12
mixin M {}

class A extends Object with M implements Object {}

void main() {}
