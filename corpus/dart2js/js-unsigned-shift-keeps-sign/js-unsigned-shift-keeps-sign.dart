// @dart=3.3
extension X on int {
  int get foo => this >>> 1;
}

void main() {
  int x = -2;
  (switch (0) {
    int(isEven: _) => '',
  });
  print(x.foo);
}
