// @dart=3.0
extension X1<T1 extends num> on T1 {
  T1 operator -() => this;
}

void main() {
  int v1 = 0;
  v1 = -X1<int>(0);
}
