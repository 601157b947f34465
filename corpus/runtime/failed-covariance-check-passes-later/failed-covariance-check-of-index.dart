// @dart=3.0
void main() {
  for (int i1 = 4611686018427387903; i1 < 4611686018427387909; i1 = i1 + 2) {
    try {
      (<int>[0] as List<num>)[0] = 0.0;
      print('');
    } catch (_) {}
  }
}
