// @dart=3.0
extension X<T> on T {
  void operator +(T x) {}
}

void main() {
  X<int>(0) + 0;
}
