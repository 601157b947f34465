// @dart=3.12
// Run with: dart --enable-experiment=primary-constructors
class Meta<T> {
  const Meta([T? value]);
  const Meta.named();
  static const value = 1;
}

@pragma('a:b', <int>[1 + 1])
class A({@Deprecated('so') int x = 0}) {
  bool a;
  this : a = false;
}

@Meta.named()
void main() {
  A();
}
