// @dart=3.0
void main() {
  for (int i = 4611686018427387903; i < 4611686018427387909; i = i + 2) {
    try {
      (<int>[0] as List<num>)[0] = 0.0;
      print('here');
    } catch (_) {}
  }
}
