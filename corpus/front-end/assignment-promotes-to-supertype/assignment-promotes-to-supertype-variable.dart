// @dart=3.0
void foo<T>(T x) {
  T y = x;
  switch (0) {
    case 0:
      (y as Object?);
  }
  y = x;
  y = y;
}

void main() {
  foo<int>(0);
}
