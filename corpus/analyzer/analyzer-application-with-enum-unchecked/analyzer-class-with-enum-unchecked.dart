// @dart=3.12
abstract class A with Enum {}

void main() {}
