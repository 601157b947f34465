// @dart=3.0
Stream<int> f1() async* {
  int v1 = 2;
  try {
    ((v1 <<= 31) as dynamic) + '';
  } catch (_) {}
  final (b: int(isOdd: _)) = (b: v1);
  print(v1);
}

void main() async {
  for (var turn = 0; turn < 10; turn++) {
    await for (int x1 in f1()) {}
  }
}
