// @dart=3.12
class A {
  final int a;
  A(Object? x, Object? y, {int z = 0}) : a = 0;
}

class B {
  final Object? b;
  B(Object? w, int u, {int v = 0}) : b = (w = (double.negativeInfinity as Object?));
}

class C1 extends B {
  C1(Object? c, [bool d = true]) : super(false ? ('' as Object?) : (2 as Object?), A(z: 1, c, c).a);
}

void main() {
  Object? v1 = null;
  print(C1(null));
}
