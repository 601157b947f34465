// @dart=3.0
void main() {
  (switch (null) {
    (Null, Never) Function<T1 extends int>(int, {Null a}) _ => 0,
    _ => 0,
  });
}
