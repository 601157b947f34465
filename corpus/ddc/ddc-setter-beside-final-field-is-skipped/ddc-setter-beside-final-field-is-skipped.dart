// @dart=3.0
enum E {
  one;
  final Object foo = 0;
  set foo(Object? x) {
    print(<Object?>[]);
  }
}

void main() {
  print(E.one.foo = 0);
}
