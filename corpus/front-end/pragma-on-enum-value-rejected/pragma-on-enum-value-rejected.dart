// @dart=3.0
enum E1 {
  @pragma('a:b', <int>[1 + 1]) k2(0);
  /** So. /* And so. */ */
  const E1(@Deprecated('so') int a1);
}

@pragma('a:b', <int>[1 + 1])
void main() {
  <E1>[];
}
