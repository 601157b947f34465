// @dart=3.12
void main() {
  () { <void>[?some<void>()]; };}

X some<X>() => throw 0;
