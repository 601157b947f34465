// @dart=3.0
int f1() {
  (<int>[0] as List<num>)[0] = 0.0;
  return 0;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      print(f1());
    } catch (_) {}
  }
}
