// @dart=3.0
class C1 {
  int get m1 {
    print('');
    return 0;
  }
  set m1(int p1) {
    print('');
    print((this as dynamic).m1);
  }
}

mixin M1 on C1 {
  int get m1 => 0;
}

class C2 extends C1 with M1 {}

void main() {
  for (C1 x1 in <C1>[C1(), C2()]) {
    x1.m1 = 0;
  }
}
