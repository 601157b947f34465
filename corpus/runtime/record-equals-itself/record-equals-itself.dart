// @dart=3.0
class A {
  bool operator ==(Object x) {
    print('here');
    return false;
  }
}

void main() {
  (A, int) y = (A(), 0);
  y == y;
}
