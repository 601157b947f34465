// @dart=2.19
void f(List<Record> a) {}

void main() {}
