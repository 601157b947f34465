// @dart=3.0
void main() {
  print('x${4611686018427387904}');
}
