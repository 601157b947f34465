// @dart=3.12
class A {
  operator ==(other) => .true;
}

void main() {}
