// @dart=3.0
extension X1<T1 extends num> on T1 {
  T1 operator -() => this;
}

void main() {
  (-X1<int>(0)).isOdd;
}
