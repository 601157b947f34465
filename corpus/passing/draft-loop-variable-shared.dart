// @dart=3.0
void main() {
  final List<int Function()> reads = <int Function()>[];
  for (int i = 0; i < 2; i = i + 1) {
    reads.add(() => i as int);
  }
  print((reads[0])());
  print((reads[1])());
}
