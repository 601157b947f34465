// @dart=3.12
void main() {
  () { switch (some<void>()) { default: } };}

X some<X>() => throw 0;
