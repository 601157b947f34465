// @dart=3.0
extension X1<T1> on T1 {
  void operator +(T1 p1) {}
}

void main() {
  X1<int>(0) + 0;
}
