// @dart=3.0
void f1() {
  List<int> v1 = <int>[];
  try {
    () {
      v1;
    };
    try {
      v1 = <int>[0];
    } catch (_) {}
    throw 0;
  } catch (_) {}
  print(v1);
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    f1();
  }
}
