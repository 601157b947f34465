// @dart=3.12
void main() {
  [for (var ((0)) in [0]) 0];
}
