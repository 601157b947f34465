// @dart=3.12
extension on int {
  dynamic get call => 0;
}

void f(int a) {
  a();
}

void main() {}
