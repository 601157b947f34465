// @dart=3.0
int test() {
  var x = 0;
  try {
    () => x;
    try { x = 1; } catch (_) {}
    throw 0;
  } catch (_) {}
  return x;
}
void main() => print({for (var i = 0; i < 200000; i++) test()});
