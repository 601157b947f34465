// @dart=3.0
class Meta$<T> {
  const Meta$([T? value]);
  const Meta$.named();
  static const value = 1;
}

@Meta$.value
enum E1 {
  k1;
}

@Meta$.named()
void main() {
  (switch ((b: false)) {
    ({@pragma('a:b', <int>[1 + 1]) Object? b}) b1 => E1.k1,
  });
}
