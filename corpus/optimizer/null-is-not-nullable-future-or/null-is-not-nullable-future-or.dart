// @dart=3.0
import 'dart:async';

class A {
  set foo(int x) {
    void bar() {
      void baz(bool y) {
        print(y);
      }
      baz((<int, bool>{}.remove(0) is FutureOr<bool>?));
    }
    bar();
  }
}

void main() {
  A().foo = 0;
  A().foo = 0;
}
