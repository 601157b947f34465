// @dart=3.0
mixin M<T> {
  Object? foo(T x) => false;
}

class A with M<Null> {}

void pass(Object? value) {
  return;
}

void main() {
  pass((A() as M<Object?>).foo(<int>[]));
}
