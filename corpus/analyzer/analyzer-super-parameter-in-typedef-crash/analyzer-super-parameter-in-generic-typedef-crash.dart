// @dart=3.12
typedef void A<T>({super.true});

void main() {}
