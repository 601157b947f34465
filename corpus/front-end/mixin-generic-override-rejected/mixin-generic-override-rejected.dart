// @dart=3.0
class A<T> {
  U call<V extends Comparable<V>, U extends T, W extends Object>(U x) => x;
}

mixin M<T> {
  U call<V extends Comparable<V>, U extends T, W extends Object>(U x) => x;
}

class B extends A<int> with M<int> {}

void main() {
  B();
}
