// @dart=3.12
const list = [for (var (a) = 0; ;) a];

void main() {}
