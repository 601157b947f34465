// @dart=3.0
void main() {
  for (var turn = 0; turn < 10; turn++) {
    print(<int>[].indexOf(0) * 1.0);
  }
}
