// @dart=3.12
void main() {
  () { print(<void, int>{?some<void>(): 0}); };}

X some<X>() => throw 0;
