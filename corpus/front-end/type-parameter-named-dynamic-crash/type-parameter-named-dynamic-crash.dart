// @dart=3.12
typedef A<X> = void Function<Y extends B>();
typedef B = void Function<dynamic extends dynamic>();

void main() {}
