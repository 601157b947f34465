// @dart=3.0
extension X<T extends Object> on T {
  T operator +(int x) => this;
}

void main() {
  (switch (false) {
    _ when X<bool>(false) + 0 => '',
    _ => '',
  });
}
