// @dart=3.0
Object? x;

void main() {
  bool y = false;
  x = (y) = false;
}
