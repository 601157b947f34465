// @dart=3.0
class C2<T1> {
  C2(T1 a1, int a2);
  factory C2.make1(T1 a1, int a2) = C2;
}

class C3<T2 extends int> {
  var a3 = <Object>[C2<Object>.make1(0, 0)];
}

class C1<T2 extends int> implements C3<T2> {
  var a3 = [];
  C1(T2 a4);
}

void main() {
  C1(0);
}
