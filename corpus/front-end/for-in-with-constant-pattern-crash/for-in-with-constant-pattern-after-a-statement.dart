// @dart=3.12
void main() {
  0;
  [for (var ((0)) in [0]) 0];
}
