// @dart=3.0
extension X<T extends Object> on T {
  T get foo => ((() as Object?) as (T, {int a})).$1;
  int get bar => (say<int>(9223372036854775807 * -255) as int).foo;
  set bar(int x) {}
}

V say<V>(V value) => value;

void baz() {
  false.bar;
}

Iterable<Object> qux(Object y) sync* {
  Object z = 0;
  int w = 0;
  w.compareTo(w++);
  z = (say<int>(w) as int).foo;
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      baz();
    } catch (e) {}
    print(qux(2.sign));
  }
}
