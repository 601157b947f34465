// @dart=3.0
extension X1<T1 extends Object> on T1 {
  T1 operator +(int p1) => this;
}

void main() {
  (switch (false) {
    _ when X1<bool>(false) + 0 => '',
    _ => '',
  });
}
