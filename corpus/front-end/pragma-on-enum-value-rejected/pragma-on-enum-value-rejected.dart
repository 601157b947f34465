// @dart=3.0
enum E {
  @pragma('a:b', <int>[1 + 1]) one(0);
  /** So. /* And so. */ */
  const E(@Deprecated('so') int a);
}

@pragma('a:b', <int>[1 + 1])
void main() {
  <E>[];
}
