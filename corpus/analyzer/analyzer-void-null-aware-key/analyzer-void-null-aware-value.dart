// @dart=3.12
void main() {
  () { print(<int, void>{0: ?some<void>()}); };}

X some<X>() => throw 0;
