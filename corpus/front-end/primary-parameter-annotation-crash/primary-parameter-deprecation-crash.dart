// @dart=3.12
// Run with: dart --enable-experiment=primary-constructors
class Meta$<T> {
  const Meta$([T? value]);
  const Meta$.named();
  static const value = 1;
}

@pragma('a:b', <int>[1 + 1])
class C1({@Deprecated('so') int p8 = 0}) {
  bool a1;
  this : a1 = false;
}

@Meta$.named()
void main() {
  C1();
}
