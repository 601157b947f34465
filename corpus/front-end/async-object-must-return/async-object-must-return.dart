// @dart=3.12
Object f() async {}

void main() {}
