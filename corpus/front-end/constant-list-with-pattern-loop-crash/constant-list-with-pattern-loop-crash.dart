// @dart=3.12
void main() {
  const list = [for (var (a) = 0; ;) a];
}
