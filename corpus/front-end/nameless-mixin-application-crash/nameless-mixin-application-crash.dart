// @dart=3.12
class A {}
var B;
class (C += 1) = A with B;

void main() {}
