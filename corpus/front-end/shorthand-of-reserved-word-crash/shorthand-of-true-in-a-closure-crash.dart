// @dart=3.12
class A {
  var a;
  A() : this.a = (() => 0 == .true) {}
}

void main() {}
