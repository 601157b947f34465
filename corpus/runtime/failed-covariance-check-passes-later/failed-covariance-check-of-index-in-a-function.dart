// @dart=3.0
int foo() {
  (<int>[0] as List<num>)[0] = 0.0;
  return 0;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      print(foo());
    } catch (_) {}
  }
}
