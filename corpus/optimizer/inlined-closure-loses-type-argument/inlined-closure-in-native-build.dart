// @dart=3.0
void main() {
  void g1<T1>([int p1 = 0]) {
    print(<T1>[] is List<num>);
  }
  g1<int>();
}
