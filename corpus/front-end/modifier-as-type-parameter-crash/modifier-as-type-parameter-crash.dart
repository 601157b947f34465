// @dart=3.12
const void Function<late Function()>()? a = null;

void main() {}
