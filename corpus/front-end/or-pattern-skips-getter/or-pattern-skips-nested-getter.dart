// @dart=3.0
class C1 {
  int get m1 {
    print('');
    return 0;
  }
}

void main() {
  (switch (C1()) {
    C1(m1: int(bitLength: _ || 0)) => C1(),
  });
}
