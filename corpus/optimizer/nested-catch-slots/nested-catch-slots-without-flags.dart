// @dart=3.0
String test(String s, int i) {
  try { s = <String>{}.first; throw 0; } catch (_) {}
  try { i = -9223372036854775807; throw 0; } catch (_) {}
  return '$s$i';
}
void main() => print({for (var i = 0; i < 100000; i++) test('', 0)});
