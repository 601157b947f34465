// @dart=3.0
extension X on int {
  void foo(int x, {int y = 0}) {
    print(x);
  }
}

void main() {
  int z = 0;
  0.foo(y: ++z, z);
}
