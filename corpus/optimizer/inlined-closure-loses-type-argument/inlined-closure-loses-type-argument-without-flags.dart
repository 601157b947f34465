// @dart=3.0
bool test() {
  bool holdsZero<T>([int unused = 0]) => 0 is T;
  return holdsZero<String>();
}
void main() => print({for (var i = 0; i < 5000000; i++) test()});
