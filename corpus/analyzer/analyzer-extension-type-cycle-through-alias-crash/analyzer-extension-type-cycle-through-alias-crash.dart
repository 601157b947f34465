// @dart=3.12
extension type A(B a) {}

typedef B<X extends A> = Missing Function();

void main() {
  B;
}
