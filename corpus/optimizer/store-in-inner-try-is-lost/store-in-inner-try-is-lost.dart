// @dart=3.0
void foo() {
  List<int> x = <int>[];
  try {
    () {
      x;
    };
    try {
      x = <int>[0];
    } catch (_) {}
    throw 0;
  } catch (_) {}
  print(x);
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    foo();
  }
}
