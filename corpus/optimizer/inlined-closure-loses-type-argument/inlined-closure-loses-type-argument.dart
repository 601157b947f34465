// @dart=3.0
void main() {
  for (var turn = 0; turn < 10; turn++) {
    void g1<T1>([int p1 = 0]) {
      print(0 is T1);
    }
    g1<List<int>>();
  }
}
