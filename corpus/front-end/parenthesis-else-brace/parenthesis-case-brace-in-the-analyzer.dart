// @dart=3.8
void main() {
  <int, int?>{if ((<int, int>{}..length) case {0: _}) ?null: null};
}
