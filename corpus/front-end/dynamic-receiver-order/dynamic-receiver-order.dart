// @dart=3.0
int say() {
  print(0);
  return 0;
}

void main() {
  (<int>[].first as dynamic).m1(p1: say(), 0);
}
