// @dart=3.12
typedef void A({A a});

void f<X extends A>() {}

void main() {}
