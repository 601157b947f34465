// @dart=3.0
class C1 {
  dynamic noSuchMethod(Invocation p1) {
    print(<Object>[]);
  }
  void get m1;
}

void main() {
  (switch (C1()) {
    C1(m1: 0) => '',
    C1(m1: _) as C1 => '',
    _ => '',
  });
}
