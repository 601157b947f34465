// @dart=3.0
mixin M<T> {}

class A<U> with M<(U,)> {}

void main() {
  A<int>();
}
