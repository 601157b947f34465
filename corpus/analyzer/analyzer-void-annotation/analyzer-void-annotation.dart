// @dart=3.12
const void note = 0;

@note
class A {}

void main() {}
