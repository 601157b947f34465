// @dart=3.0
int f1() {
  (switch (<bool>[false]) {
    <bool>[_, ..._, _] => false,
    <bool>[...int b1, _] => false,
    _ => false,
  });
  return 0;
}

void main() {
  try {
    print(f1());
  } catch (_) {}
}
