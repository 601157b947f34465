// @dart=3.0
class C1<T1> {
  void m1({int p1 = 0}) {
    try {
      for (; 0 < 3; ) {
        p1 = 1;
        null!;
      }
    } catch (_) {}
    print(p1);
  }
}

class C2<T1> extends C1<T1> {}

void main() {
  for (C1<num> x1 in <C1<num>>[C1<num>(), C2<num>()]) {
    x1.m1();
  }
}
