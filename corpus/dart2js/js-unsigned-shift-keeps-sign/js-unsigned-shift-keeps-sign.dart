// @dart=3.3
extension X1 on int {
  int get m1 => this >>> 1;
}

void main() {
  int v1 = -2;
  (switch (0) {
    int(isEven: _) => '',
  });
  print(v1.m1);
}
