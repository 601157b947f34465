// @dart=3.12
abstract class A = Future with Enum;

void main() {}
