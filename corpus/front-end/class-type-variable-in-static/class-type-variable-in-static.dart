// @dart=3.12
extension A<T> on List<T> {
  static Type a = T;
}

void main() {}
