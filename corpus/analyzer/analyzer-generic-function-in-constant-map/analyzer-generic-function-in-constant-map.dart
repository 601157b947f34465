// @dart=3.12
void main() {
  const <int, X Function<X>(X)>{};
}
