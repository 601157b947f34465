// @dart=3.0
void main() {
  void foo<T>([int x = 0]) {
    print(<T>[] is List<num>);
  }
  foo<int>();
}
