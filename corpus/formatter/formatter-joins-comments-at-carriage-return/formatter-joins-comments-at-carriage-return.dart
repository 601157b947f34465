// @dart=3.12
// One.// Two.
void main() {}
