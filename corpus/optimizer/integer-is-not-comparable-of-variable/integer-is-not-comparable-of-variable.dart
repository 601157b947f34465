// @dart=3.0
class A<T extends Comparable<T>, U extends T, V extends U> {
  void get foo {
    print(0 is Comparable<T>);
  }
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    A<num, int, int>().foo;
  }
}
