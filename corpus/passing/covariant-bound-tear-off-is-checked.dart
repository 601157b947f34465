// @dart=3.0
class C1<T1> {
  T1 a1;
  C1(this.a1);
  void m1<T2 extends T1>() {}
}

int f1() {
  C1<C1<Object>>(C1<int>(1)).a1.m1 as void Function<T2 extends Object>();
  return 0;
}

void main() {
  try {
    print(f1());
  } catch (_) {}
}
