// @dart=3.0
int? x;

void main() {
  x = (_) = 0;
}
