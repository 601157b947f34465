// @dart=3.12
typedef void A({super.a});

void main() {}
