// @dart=3.0
void main() {
  if ((<int, num>{}..length) case {0: _}) {}
}
