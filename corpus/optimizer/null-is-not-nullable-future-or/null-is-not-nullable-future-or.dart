// @dart=3.0
import 'dart:async';

class C1 {
  set m1(int p2) {
    void g1() {
      void g2(bool p1) {
        print(p1);
      }
      g2((<int, bool>{}.remove(0) is FutureOr<bool>?));
    }
    g1();
  }
}

void main() {
  C1().m1 = 0;
  C1().m1 = 0;
}
