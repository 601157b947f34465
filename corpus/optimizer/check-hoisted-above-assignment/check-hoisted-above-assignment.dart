// @dart=3.0
class A<T> {
  void foo({int x = 0}) {
    try {
      for (; 0 < 3; ) {
        x = 1;
        null!;
      }
    } catch (_) {}
    print(x);
  }
}

class B<T> extends A<T> {}

void main() {
  for (A<num> y in <A<num>>[A<num>(), B<num>()]) {
    y.foo();
  }
}
