// @dart=3.0
void main() {
  const <int, T_0 Function<T_0 extends int>(T_0)>{};
}
