// @dart=3.0
void main() {
  for (var turn = 0; turn < 10; turn++) {
    void foo<T>([int x = 0]) {
      print(0 is T);
    }
    foo<List<int>>();
  }
}
