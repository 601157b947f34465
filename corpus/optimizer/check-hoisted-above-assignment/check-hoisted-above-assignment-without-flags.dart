// @dart=3.0
int test(int? x, int state) {
  try {
    while (true) { state = 1; x!; }
  } catch (_) {}
  return state;
}
void main() => print({for (var i = 0; i < 100000; i++) test(null, 0)});
