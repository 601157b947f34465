// @dart=3.0
mixin M {
  void get foo {}
}

class A with M {
  final Object foo = 0;
  set foo(Object? x) {}
}

void main() {
  print(A().foo);
}
