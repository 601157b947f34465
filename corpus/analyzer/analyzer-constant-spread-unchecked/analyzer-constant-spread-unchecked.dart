// @dart=3.12
const Map a = {0: 'a'};
const b = <int, int>{...a};

void main() {}
