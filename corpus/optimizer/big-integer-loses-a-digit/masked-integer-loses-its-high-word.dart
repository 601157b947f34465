// @dart=3.0
Stream<int> foo() async* {
  int x = 2;
  try {
    ((x <<= 31) as dynamic) + '';
  } catch (_) {}
  final (b: int(isOdd: _)) = (b: x);
  print(x);
}

void main() async {
  for (var turn = 0; turn < 10; turn++) {
    await for (int y in foo()) {}
  }
}
