// @dart=3.0
extension X<T extends num> on T {
  T operator -() => this;
}

void main() {
  int x = 0;
  x = -X<int>(0);
}
