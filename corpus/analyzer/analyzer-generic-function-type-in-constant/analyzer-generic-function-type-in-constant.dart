// @dart=3.0
void main() {
  const <T1 Function<T1 extends int>()>[];
}
