// @dart=3.0
class A {
  int a;
  A() : a = 0;
}

void main() {
  A x = A();
  List<A> y = <A>[];
  try {
    y = <A>[];
    throw 0;
  } catch (_) {
    try {
      x = A();
      throw 0;
    } catch (_) {
      y[0].a = 0 < x.a ? <int>[][0] : 0;
    }
  }
}
