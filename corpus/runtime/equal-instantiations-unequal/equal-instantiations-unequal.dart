// @dart=3.0
void foo<T>() {}

void bar<U, V extends int>() {
  print((foo<U>) == (foo<int>));
}

void main() {
  bar<int, int>();
}
