// @dart=3.0
void main() {
  if (<int>[] as int? case _) {}
}
