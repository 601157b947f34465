// @dart=3.12
set A(value) {}

typedef A = List;

void main() {}
