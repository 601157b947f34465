// @dart=3.0
typedef Alias<T> = A<T>;

class A<T> {
  A();
  factory A.make1(T a) => (throw 0);
}

void say(Alias<int> value) {}

void main() {
  say(Alias.make1(0 as dynamic));
}
