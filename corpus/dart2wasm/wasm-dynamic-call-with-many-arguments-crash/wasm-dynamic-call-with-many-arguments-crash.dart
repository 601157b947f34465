// @dart=3.12
void main() {
  void f<T>(int a) {}
  try {
    (f as dynamic)<int>(1, 2, 3, 4, 5);
  } on NoSuchMethodError {
    print('refused');
  }
}
