// @dart=3.0
class C1 {
  int a1;
  C1() : a1 = 0;
}

void main() {
  C1 v1 = C1();
  List<C1> v2 = <C1>[];
  try {
    v2 = <C1>[];
    throw 0;
  } catch (_) {
    try {
      v1 = C1();
      throw 0;
    } catch (_) {
      v2[0].a1 = 0 < v1.a1 ? <int>[][0] : 0;
    }
  }
}
