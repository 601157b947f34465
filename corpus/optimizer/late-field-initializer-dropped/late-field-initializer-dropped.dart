// @dart=3.0
class A<T extends num> {
  late int? a = say(null);
}

enum E {
  one(0);
  const E(int b);
  void get foo {
    A<int>().a ??= say(0);
  }
}

int? say(int? value) {
  print(0);
  return value;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    E.one.foo;
  }
}
