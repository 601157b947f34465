// @dart=3.12
// Run with: dart --enable-experiment=primary-constructors
class Meta$<T> {
  const Meta$([T? value]);
  const Meta$.named();
  static const value = 1;
}

@pragma('a:b', <int>[1 + 1])
class A({@Meta$.named() int a = 0}) {
  /// So.
  int a;
  this : a = 0;
}

@Meta$.named()
void main() {
  A();
}
