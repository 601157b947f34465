// @dart=3.0
import 'dart:typed_data';

class A<T> {
  T a;
  A(this.a);
}

class B extends A<int> {
  B(int a) : super(0);
}

void main() {
  <int, Uint64List>{...<int, Uint64List>{0: Uint64List.fromList(<int>[])}};
  for (var turn = 0; turn < 10; turn++) {
    for (A<int> x1 in <A<int>>[A<int>(0), B(0)]) {
      x1.a = 1;
      Uint8ClampedList.fromList(<int>[0]);
    }
  }
}
