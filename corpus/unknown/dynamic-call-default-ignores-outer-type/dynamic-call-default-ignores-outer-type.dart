// @dart=3.0
void foo<T extends num>() {
  void bar<U extends T>(U x) {
    print(0 is U);
  }
  ((a: bar) as dynamic).a(0.0);
}

void main() {
  foo<double>();
}
