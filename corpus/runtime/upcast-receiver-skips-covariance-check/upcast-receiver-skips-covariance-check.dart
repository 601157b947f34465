// @dart=3.0
mixin M1<T1> {
  Object? m1(T1 p1) => false;
}

class C1 with M1<Null> {}

void pass(Object? value) {
  return;
}

void main() {
  pass((C1() as M1<Object?>).m1(<int>[]));
}
