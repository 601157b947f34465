// @dart=3.0
import 'dart:typed_data';

class C1<T1> {
  T1 a1;
  C1(this.a1);
}

class C2 extends C1<int> {
  C2(int a1) : super(0);
}

void main() {
  <int, Uint64List>{...<int, Uint64List>{0: Uint64List.fromList(<int>[])}};
  for (var turn = 0; turn < 10; turn++) {
    for (C1<int> x1 in <C1<int>>[C1<int>(0), C2(0)]) {
      x1.a1 = 1;
      Uint8ClampedList.fromList(<int>[0]);
    }
  }
}
