// @dart=3.12
typedef A<X> = void Function<Y extends X>();
