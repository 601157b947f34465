// @dart=3.12
abstract class A implements List<int> {
  String get length;
}

void f(A a) {
  if (a case [_]) {}
}

void main() {}
