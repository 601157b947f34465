// @dart=3.0
extension X<T extends num> on T {
  T operator -() => this;
}

void main() {
  (-X<int>(0)).isOdd;
}
