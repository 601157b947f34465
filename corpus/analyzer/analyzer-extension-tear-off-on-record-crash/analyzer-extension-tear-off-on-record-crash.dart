// @dart=3.0
extension X on (int, {int b})? {
  T foo<T extends dynamic, U extends int>(T x, U y) => x;
}

void main() {
  (int, {int b})? z;
  num Function(num, int) w = z.foo<num, int>;
}
