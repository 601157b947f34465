// @dart=3.12
enum E<T> {
  a;

  static T? v;
}

void main() {}
