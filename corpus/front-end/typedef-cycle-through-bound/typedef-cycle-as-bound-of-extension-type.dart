// @dart=3.12
typedef F F();

extension type E<T extends F>(T it) {}

void main() {
  E e = 0;
}
