// @dart=3.12
class A {
  A(this.z);
  external A z;
  int z;
  A.other();
}

void main() {}
