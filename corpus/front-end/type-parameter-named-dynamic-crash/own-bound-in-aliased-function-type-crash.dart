// @dart=3.12
typedef F = void Function<Y extends Y>();

void f(F Function<X extends F>() g) {}

void main() {}
