// @dart=3.12
class A {
  bool operator ==(Object other) => true;
  void foo() {}
}

void main() => print(A().foo == A().foo);
