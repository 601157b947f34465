// @dart=3.12
void main() {
  () { some<dynamic>()(a: 0, a: 0); };}

X some<X>() => throw 0;
