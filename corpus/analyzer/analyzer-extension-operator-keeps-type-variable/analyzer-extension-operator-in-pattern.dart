// @dart=3.0
extension X<T extends Object> on T {
  T operator -(int x) => this;
}

void main() {
  (_, _) = X<(int, int)>((0, 0)) - 0;
}
