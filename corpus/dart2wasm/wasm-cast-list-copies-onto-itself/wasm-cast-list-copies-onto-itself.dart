// @dart=3.0
void main() {
  List<int> v1 = <num>[].cast<int>();
  v1.replaceRange(0, 0, <int>[0, 1, 0]);
  v1.setRange(1, 3, v1);
  print(v1);
}
