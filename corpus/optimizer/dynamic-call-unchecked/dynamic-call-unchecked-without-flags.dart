// @dart=3.0
@pragma('vm:never-inline')
Object? test(bool wrong, double x) => wrong ? (x as dynamic) - true : x;
void main() {
  for (var i = 0; i < 10000000; i++) test(false, 1.5);
  try { print(test(true, 1.5)); } on TypeError { print('TypeError'); }
}
