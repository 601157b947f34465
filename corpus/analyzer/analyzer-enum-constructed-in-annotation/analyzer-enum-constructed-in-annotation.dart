// @dart=3.12
enum E { a }

@E()
void f() {}

void main() {}
