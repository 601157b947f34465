// @dart=3.12
typedef A<T> = A Function();
typedef B<T extends A<int>> = List<T>;

void main() => print(B);
