// @dart=3.0
int foo() {
  (switch (<bool>[false]) {
    <bool>[_, ..._, _] => false,
    <bool>[...int x, _] => false,
    _ => false,
  });
  return 0;
}

void main() {
  try {
    print(foo());
  } catch (_) {}
}
