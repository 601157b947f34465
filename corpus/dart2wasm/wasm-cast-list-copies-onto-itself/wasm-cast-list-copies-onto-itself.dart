// @dart=3.0
void main() {
  List<int> x = <num>[].cast<int>();
  x.replaceRange(0, 0, <int>[0, 1, 0]);
  x.setRange(1, 3, x);
  print(x);
}
