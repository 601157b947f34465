// @dart=3.12
typedef A<X extends A> = Object;

void main() {
  A();
}
