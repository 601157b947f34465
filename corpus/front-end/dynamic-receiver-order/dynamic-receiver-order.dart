// @dart=3.0
int say() {
  print(0);
  return 0;
}

void main() {
  (<int>[].first as dynamic).foo(x: say(), 0);
}
