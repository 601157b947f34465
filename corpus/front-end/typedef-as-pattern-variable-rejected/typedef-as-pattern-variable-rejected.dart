// @dart=3.12
void main() {
  if (0 case List<int> typedef when false) {}
}
