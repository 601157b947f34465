// @dart=3.12
void main() {
  void f({int x = ''}) => print(x);
  f();
}
