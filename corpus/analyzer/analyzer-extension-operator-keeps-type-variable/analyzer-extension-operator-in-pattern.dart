// @dart=3.0
extension X1<T1 extends Object> on T1 {
  T1 operator -(int p1) => this;
}

void main() {
  (_, _) = X1<(int, int)>((0, 0)) - 0;
}
