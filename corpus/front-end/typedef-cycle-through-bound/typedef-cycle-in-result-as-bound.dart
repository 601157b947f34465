// @dart=3.12
typedef A A();
typedef B<X extends A> = A;

void main() {}
