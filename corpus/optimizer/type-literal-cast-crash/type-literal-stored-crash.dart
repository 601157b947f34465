// @dart=3.0
class A<T extends Object> {
  T a;
  A(this.a);
}

void main() {
  for (var turn = 0; turn < 10; turn++) {
    A<num>(0).a = 0;
    for (; false; switch (<int>[].indexOf(0)) { int x => 0 }) {
      A<Type>(int).a = int;
    }
  }
}
