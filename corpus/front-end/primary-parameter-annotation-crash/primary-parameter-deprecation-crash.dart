// @dart=3.12
// Run with: dart --enable-experiment=primary-constructors
class A({@Deprecated('so') int x = 0}) {
  this : assert(true);
}

void main() => A();
