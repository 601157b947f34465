// @dart=3.12
void main() {
  () { if (some<void>() case _) {} };}

X some<X>() => throw 0;
