// @dart=3.0
void main() {
  const <T Function<T extends int>()>[];
}
