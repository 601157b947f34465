// @dart=3.0
class C1 {
  void get m1 {
    print('');
  }
}

void main() {
  (switch (C1()) {
    C1(m1: _ || ()) => '',
  });
}
