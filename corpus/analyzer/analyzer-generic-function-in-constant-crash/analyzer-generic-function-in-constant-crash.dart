// @dart=3.12
const a = <void Function<B>(Missing<B>)>[];

void main() {}
