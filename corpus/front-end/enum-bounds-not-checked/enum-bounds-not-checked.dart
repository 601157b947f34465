// @dart=3.12
typedef A<X> = X Function(X);

enum E<X extends A> { a }

void main() {}
