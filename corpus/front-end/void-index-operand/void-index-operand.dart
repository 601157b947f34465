// @dart=3.12
class A<K> {
  String operator [](K a) => '';
}

void b() {}

void main() {
  A<void>()[b()];
}
