// @dart=3.12
extension type A(B b) {}

extension type B(A a) {}

typedef C<X extends B> = B;

void main() {}
