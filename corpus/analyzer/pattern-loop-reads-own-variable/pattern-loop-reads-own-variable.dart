// @dart=3.12
void main() => print([for (var (a, b) = (0, b); a < 1; a++) a]);
