// @dart=3.0
void f1<T1 extends Record>() {}

void main() {
  (f1 as dynamic)();
}
