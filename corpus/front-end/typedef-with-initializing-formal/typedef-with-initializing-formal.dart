// @dart=3.12
typedef void A({this.a});

void main() {}
