// @dart=3.0
int foo() {
  (<int>[] as List<num>).add(0.0);
  return 0;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      print(foo());
    } catch (_) {}
  }
}
