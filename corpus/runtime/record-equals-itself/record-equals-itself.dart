// @dart=3.0
class C1 {
  bool operator ==(Object p1) {
    print('');
    return false;
  }
}

void main() {
  (C1, int) v1 = (C1(), 0);
  v1 == v1;
}
