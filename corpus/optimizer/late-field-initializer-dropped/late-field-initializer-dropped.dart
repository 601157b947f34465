// @dart=3.0
class C1<T1 extends num> {
  late int? a1 = say(null);
}

enum E1 {
  k1(0);
  const E1(int a2);
  void get m1 {
    C1<int>().a1 ??= say(0);
  }
}

int? say(int? value) {
  print(0);
  return value;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    E1.k1.m1;
  }
}
