// @dart=3.12
enum E<T> {
  a<T>();
}

void main() {}
