// @dart=3.12
static extension on int {}

void main() {}
