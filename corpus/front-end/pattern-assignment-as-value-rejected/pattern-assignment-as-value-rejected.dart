// @dart=3.0
Object? s1;

void main() {
  bool v1 = false;
  s1 = (v1) = false;
}
