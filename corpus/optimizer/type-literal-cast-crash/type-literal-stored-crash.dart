// @dart=3.0
class C1<T1 extends Object> {
  T1 a1;
  C1(this.a1);
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    C1<num>(0).a1 = 0;
    for (; false; switch (<int>[].indexOf(0)) { int v1 => 0 }) {
      C1<Type>(int).a1 = int;
    }
  }
}
