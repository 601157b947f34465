// @dart=3.0
sealed class C1 {
  int m2() => 0;
  void get m1;
}

class C2 extends C1 {
  void get m1 {
    print((this as dynamic).m2());
    print('');
  }
}

class C3 extends C2 {
  int m2() {
    print('');
    return 0;
  }
}

void main() {
  for (C1 x1 in <C1>[C2(), C3()]) {
    x1.m1;
  }
}
